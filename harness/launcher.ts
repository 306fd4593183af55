/** What bin/launch.js lends to a bundle. The build swaps this file for that; these are the meanings without it. */

export const importFile = (url: string): Promise<Record<string, unknown>> => import(url);

export const importBuiltin = (): Promise<typeof import('../fixtures/builtin/index.ts')> =>
  import('../fixtures/builtin/index.ts');
