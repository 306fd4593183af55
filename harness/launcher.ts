/** What bin/launch.js lends to a bundle. The build swaps this file for that; these are the meanings without it. */

export const importFile = (url: string): Promise<Record<string, unknown>> => import(url);

/** Keeps what has been compiled so far for the next process. */
export const saveCodeCache = (): void => {};
