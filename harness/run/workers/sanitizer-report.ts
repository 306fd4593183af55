/** Reads the report that AddressSanitizer or UndefinedBehaviorSanitizer ends a worker with. */
import { type Fault, fault } from '../../support/finding.ts';

const DETAIL_LINES = 24;

const ASAN = /^==\d+==\s*ERROR: AddressSanitizer: (.*)$/m;
const UBSAN = /(\S+): runtime error: (.*)$/m;
/** A frame, such as "#0 0x7f… in dpotrf_ /src/potrf.c:31" or "#1 0x7f… in dgesv_ (/lib/liblapack.so.3+0x1a)". */
const FRAME = /^ *(#\d+) 0x\w+ +(.*)$/;
/** Frames of the sanitizer's own runtime, and those beneath the library. */
const RUNTIME = /libsanitizer|compiler-rt|libasan|libclang_rt|sanitizer_common|\/sysdeps\//;
const BENEATH = /<unknown module>|koffi|\/node\+0x|\b(v8|node|napi)(::|_)/;

/** Without what differs from run to run, the frames that are ours, and the dump of the shadow memory. */
function topOf(report: string): string[] {
  const lines: string[] = [];
  let beneath = false;
  for (const line of report.split('\n')) {
    if (/^(SUMMARY|Shadow bytes|==\d+==ABORTING)/.test(line)) break;
    const frame = FRAME.exec(line);
    beneath = frame !== null && (beneath || BENEATH.test(line));
    if (beneath || line.trim() === '' || /wild pointer/.test(line)) continue;
    lines.push(frame ? `  ${frame[1]} ${frame[2]}` : line.replace(/^==\d+==| at pc 0x.*| \(pc 0x.*/g, ''));
  }
  return lines.slice(0, DETAIL_LINES);
}

function asanMessage(headline: string, top: readonly string[]): string {
  const what = headline.replace(/ on (unknown )?(address )?0x.*|: .*/, '');
  const access = /^(?:READ|WRITE) of size \d+/m.exec(top.join('\n'))?.[0];
  const frames = top.filter((line) => /^ {2}#\d/.test(line) && !RUNTIME.test(line));
  const source = frames.map((line) => /in (.*) (\S+:\d+)(:\d+)?$/.exec(line)).find(Boolean);
  const where = source
    ? ` in ${source[1]} at ${source[2]}`
    : frames.length > 0
      ? ` ${frames[0].replace(/^ *#\d+ /, '')}; build with -g for the source line`
      : '';
  // The guards of the arguments are all that we poison.
  const meaning = what === 'use-after-poison' ? ' (outside an array argument)' : '';
  return `AddressSanitizer: ${what}${meaning}${access ? `, ${access}` : ''}${where}`;
}

export function sanitizerFault(output: string): Fault | undefined {
  const asan = ASAN.exec(output);
  const match = asan ?? UBSAN.exec(output);
  if (!match) return undefined;
  const top = topOf(output.slice(match.index));
  const found = asan
    ? fault('memory', 'AddressSanitizer reports nothing', asanMessage(asan[1], top))
    : fault(
        'crash',
        'UndefinedBehaviorSanitizer reports nothing',
        `UndefinedBehaviorSanitizer: ${match[2]} at ${match[1]}`,
      );
  return { ...found, detail: top.join('\n') };
}
