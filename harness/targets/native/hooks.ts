/** Puts our XERBLA, ILAENV and ILAENV2STAGE ahead of a library's own, without a compiler. */
import { Complaints } from '../common/target.ts';
import { answers, answerTo, OWN_FUNCTION, TABLE_ENTRIES } from '../common/tuning.ts';
import { koffi, platform } from './platform/index.ts';

export const complaints: Complaints = new Complaints();

const enquiries = ['ilaenv', 'ilaenv2stage'];
const enquiryType = koffi.proto('int64_t', [...Array(7).fill('void *'), 'size_t', 'size_t']);

export const shielded = (callback: bigint): bigint => platform.shielded?.(callback) ?? callback;

function xerbla(name: bigint, position: bigint, length: number): void {
  const text: string = koffi.decode(name, 'char', Math.min(length >>> 0 || 6, 32));
  // C callers may leave the length out, so the name also ends at the first character that cannot be part of one.
  complaints.report(text.replace(/\W.*/s, ''), koffi.decode.int32(position));
}

/** An enquiry as a JavaScript callback, at about a microsecond a call. */
function callback(table: number): bigint {
  const enquire = (...args: bigint[]): number | bigint => {
    const answer = answerTo(koffi.decode.int32(args[0]), koffi.decode.int32(args[5]), table);
    return answer ?? koffi.call(answers[table * TABLE_ENTRIES + OWN_FUNCTION], enquiryType, ...args);
  };
  return koffi.register(enquire, koffi.pointer(enquiryType));
}

let installed = false;

/** Defines the hooks under every name that `spellings` gives. Whether they take hold is probed afterwards. */
export function installHooks(spellings: (name: string) => string[]): void {
  if (installed || !platform.interpose) return;
  installed = true;
  const xerblaType = koffi.pointer(koffi.proto('void', ['void *', 'void *', 'int']));
  const hooks = [
    ['xerbla', shielded(koffi.register(xerbla, xerblaType))] as const,
    ...enquiries.map((name, table) => [name, platform.enquiry?.(table) ?? callback(table)] as const),
  ];
  const cblasType = koffi.pointer(koffi.proto('void', ['int', 'const char *']));
  const cblasXerbla = koffi.register(
    (position: number, name: string) => complaints.report(name ?? '', position),
    cblasType,
  );
  const symbols = hooks.flatMap(([name, address]) => spellings(name).map((symbol) => [symbol, address] as const));
  platform.interpose(new Map([...symbols, ['cblas_xerbla', shielded(cblasXerbla)]]));
}

/** Sends the enquiries that a tuning does not answer on to the library's own functions. */
export function forwardEnquiries(addressOf: (name: string) => bigint | undefined): void {
  for (const [table, name] of enquiries.entries()) {
    // A lone kernel has no ILAENV, and 1 is a legal answer to every question that it may ask.
    answers[table * TABLE_ENTRIES + OWN_FUNCTION] =
      addressOf(name) ?? platform.returnsOne ?? koffi.register(() => 1, koffi.pointer(enquiryType));
  }
}
