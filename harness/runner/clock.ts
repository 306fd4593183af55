/** Seconds since the process began. `performance.now` costs twice as much to call, and milliseconds to load. */
export const now: () => number = process.uptime;
