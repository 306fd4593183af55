/** Seconds since the process began. Unlike `performance.now`, it loads no module at start-up. */
export const now: () => number = process.uptime;
