import type { Reporter } from './reporter.ts';

export const json: Reporter = (report) => `${JSON.stringify(report, null, 1)}\n`;
