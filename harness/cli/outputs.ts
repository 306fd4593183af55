/** Where reports go: `--reporter NAME[=FILE]`. */
import { resolve } from 'node:path';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { reporters } from '../report/index.ts';
import { exitCode, type Report } from '../run/results/report.ts';
import { prepareToWrite, writeAtomically } from '../support/files.ts';
import { printable } from '../support/text.ts';
import { oneOf, refuse } from './values.ts';

export interface Output {
  readonly format: string;
  /** Standard output if absent. */
  readonly file?: string;
}

/** If every report goes to a file, the pretty one still goes to standard output. */
export function outputsOf(given: unknown): Output[] {
  const outputs = [given ?? []].flat().map((value): Output => {
    const [, name, file] = /^([^=]*)(?:=(.*))?$/s.exec(String(value)) ?? [];
    if (file === '') refuse('reporter', value, 'NAME or NAME=FILE');
    return { format: oneOf('reporter', name, Object.keys(reporters)), file: file === '-' ? undefined : file };
  });
  return outputs.some(({ file }) => file === undefined) ? outputs : [...outputs, { format: 'pretty' }];
}

/** Sees that each report can be written, and that none would take the place of another or of one of the `inputs`. */
export function prepareOutputs(outputs: readonly Output[], inputs: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.flatMap((file) => (file === undefined ? [] : [resolve(file)])));
  for (const { format, file } of outputs) {
    if (file === undefined) continue;
    if (taken.has(resolve(file)))
      throw new Refusal(`--reporter ${format}=${file} would overwrite a file that this run uses`);
    if (!file.startsWith('/dev/')) taken.add(resolve(file));
    prepareToWrite(file);
  }
}

export function takesColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined
    ? Boolean(stream.isTTY) && TERM !== 'dumb'
    : FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
}

/** Writes the reports, and gives the exit code. */
export async function deliver(report: Report, outputs: readonly Output[], options: RunOptions): Promise<number> {
  const { failOnWarning = false } = options;
  // Files come first, since a signal may have ended the reader of standard output.
  for (const { format, file } of outputs.toSorted((x, y) => Number(!x.file) - Number(!y.file))) {
    const render = await reporters[format]();
    const colour = file === undefined && takesColour(process.stdout);
    const rendered = render(report, { colour, failOnWarning, args: process.argv.slice(2), options });
    if (file === undefined) process.stdout.write(rendered);
    else writeAtomically(file, rendered);
  }
  const code = exitCode(report, failOnWarning);
  if (code >= 2)
    process.stderr.write(`lapack-check: ${printable(report.internal[0]?.split('\n')[0] ?? report.unjudged ?? '')}\n`);
  return code;
}
