/** A standalone C program that makes the recorded calls, and tells whether the library still fails in the same way. */
import { dirname } from 'node:path';
import { findingText } from '../report/wording.ts';
import type { RecordedCall } from '../run/cases/recorder.ts';
import type { Routine } from '../signature/routine.ts';
import type { Finding } from '../support/finding.ts';
import { printable, shellWord } from '../support/text.ts';
import { resultsIn, symbolIn } from '../targets/common/dialect.ts';
import { OWN_MEMORY, stateChecks } from '../targets/common/state-checks.ts';
import type { Library } from '../targets/common/target.ts';
import { OWN_FUNCTION, SECOND_BLOCK, TABLE_ENTRIES } from '../targets/common/tuning.ts';
import { callFunction, prototype, type Watched } from './c-call.ts';
import { interfaceSupport } from './c-interface.ts';
import { enquiry, includes, sanitizerOptions, stateReader, support } from './c-support.ts';

/** Text that cannot end a comment, open one, or splice lines. */
const comment = (text: string): string =>
  printable(text).replaceAll('*/', "*''/").replaceAll('/*', "/''*").replaceAll('??', "?''?").replace(/\\$/, '\\ .');

function watchedFor({ kind, check, ratio, detail }: Finding, { precision: { ulp } }: Routine): Watched {
  const none = { strays: false, info: false };
  if (detail || check === OWN_MEMORY) return { ...none, dies: true };
  if (Object.values<string>(stateChecks).includes(check)) return { ...none, state: true };
  if (kind === 'ratio' || kind === 'mismatch' || kind === 'property') {
    // Far enough inside the error that no right answer is this close, and wide enough for another processor's rounding.
    return { ...none, tolerance: (ulp * Math.min(ratio ?? 8, ulp ** -0.5)) / 8 };
  }
  if (check.startsWith('no access outside')) return { ...none, dies: true };
  if (kind === 'memory') return check.endsWith('poison') ? { ...none, tolerance: Infinity } : { ...none, strays: true };
  return kind === 'crash' || kind === 'hang' ? none : { strays: kind === 'workspace', info: true };
}

/** The last call, with its query; or for a result, which may be judged against an earlier one, the last few. */
function relevant(calls: readonly RecordedCall[], { kind }: Finding, watched: Watched): RecordedCall[] {
  const last = calls[calls.length - 1];
  const alike = calls.filter(({ tuning }) => String(tuning) === String(last.tuning));
  if (kind === 'workspace') return alike.slice(-3);
  if (watched.tolerance === undefined || kind === 'memory')
    return watched.strays && alike.at(-2)?.args.some(({ strays }) => strays.length > 0) ? alike.slice(-2) : [last];
  return alike.filter(({ query }) => !query).slice(-2);
}

function enquiries({ tuning }: RecordedCall, symbolOf: (name: string) => string): string[] {
  return ['ilaenv', 'ilaenv2stage'].flatMap((name, table) => {
    const entries = tuning.slice(table * TABLE_ENTRIES, table * TABLE_ENTRIES + OWN_FUNCTION);
    const second =
      entries[SECOND_BLOCK] >= 0 && entries[SECOND_BLOCK] !== entries[1]
        ? [`if (*ispec == 1 && *n3 == 2) return ${entries[SECOND_BLOCK]};`]
        : [];
    const answers = entries
      .slice(0, SECOND_BLOCK)
      .flatMap((answer, ispec) => (answer >= 0 ? [`if (*ispec == ${ispec}) return ${answer};`] : []));
    return answers.length > 0 ? [enquiry(symbolOf(name), [...second, ...answers])] : [];
  });
}

export function buildCommand({ kind, files }: Library, source: string, { detail }: Finding): string {
  const sanitizers = detail ? ['-fsanitize=address,undefined'] : [];
  const linked =
    kind === 'native'
      ? ['-Wl,--no-as-needed', ...files, ...new Set(files.map((file) => `-Wl,-rpath,${dirname(file)}`))]
      : ['-llapack'];
  return `${['cc', ...sanitizers, source, '-o', 'repro', ...linked, '-lm', '-ldl'].map(shellWord).join(' ')} && ./repro`;
}

export function cProgram(
  finding: Finding,
  routine: Routine,
  recorded: readonly RecordedCall[],
  library: Library,
  source: string,
): string {
  const { integerBits } = library;
  const symbolOf = (name: string): string => symbolIn(library, name).replace(/[^\w$]/g, '_');
  const dialect = {
    symbol: symbolOf(routine.name),
    integerWords: integerBits / 32,
    ...resultsIn(library, routine),
  };
  const watched = watchedFor(finding, routine);
  const calls = relevant(recorded, finding, watched);
  const words = calls[0].args.reduce((sum, { before }) => sum + before.length, 0);
  const header = [
    ...findingText({ ...finding, count: 1 }),
    `Library: ${library.name}, LAPACK ${library.version}`,
    '',
    'The inputs below are exact. The program exits with 1 if the library fails as it did when',
    'lapack-check wrote this, and with 0 if it behaves in any other way.',
    '',
    `  ${buildCommand(library, source, finding)}`,
  ];
  const watch = `watch(${Math.ceil(5 + words ** 1.5 / 5e7)});`;
  const made = calls.map((_, k) => `call_${k + 1}();`);
  const main = [
    watch,
    ...(calls.every(({ args }) => args[0].after) ? [] : ['may_stop = 1;']),
    ...made,
    '/* Binding a symbol at its first call may have overwritten the poisoned stack. */',
    `if (!reproduced) {\n    reproduced = 1;\n    puts("Once more:");\n    ${[watch, ...made].join('\n    ')}\n  }`,
    'finished = 1;',
    'puts(reproduced ? "REPRODUCED: the library fails as described at the top of this file" : "Not reproduced");',
    'return reproduced;',
  ];
  const parts = [
    `/*\n${header.map((line) => ` * ${comment(line)}`.trimEnd()).join('\n')}\n */\n${includes}`,
    `typedef int${integerBits}_t integer;\n#define XERBLA ${symbolOf('xerbla')}\n${prototype(routine, dialect)}`,
    support,
    ...interfaceSupport(routine, symbolOf, finding.check === OWN_MEMORY || finding.kind === 'crash'),
    ...(finding.detail ? [sanitizerOptions] : []),
    ...(watched.state ? [stateReader] : []),
    ...enquiries(calls[0], symbolOf),
    ...calls.map((call, k) => callFunction(`call_${k + 1}`, routine, call, watched, dialect)),
    `int main(void) {\n${main.map((line) => `  ${line}\n`).join('')}}`,
  ];
  return `${parts.join('\n\n')}\n`;
}
