import type { Reporter } from './reporter.ts';

/** The formats by name, each loaded only when it is asked for. */
export const reporters: Readonly<Record<string, () => Promise<Reporter>>> = {
  pretty: async () => (await import('./pretty.ts')).pretty,
  json: async () => (await import('./json.ts')).json,
  junit: async () => (await import('./junit.ts')).junit,
  github: async () => (await import('./github.ts')).github,
  netlib: async () => (await import('./netlib.ts')).netlib,
  html: async () => (await import('./html.ts')).html,
};
