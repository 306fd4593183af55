/** Puts our XERBLA, ILAENV and ILAENV2STAGE ahead of a library's own, without a compiler. */
import { Complaints } from '../common/target.ts';
import { answers, answerTo, OWN_FUNCTION, TABLE_ENTRIES } from '../common/tuning.ts';
import { dynamicNames } from '../files/elf.ts';
import { addressIn } from './loader.ts';
import { koffi, platform } from './platform/index.ts';

export const complaints: Complaints = new Complaints();

const enquiries = ['ilaenv', 'ilaenv2stage'];
const enquiryType = koffi.proto('int64_t', [...Array(7).fill('void *'), 'size_t', 'size_t']);

export const shielded = (callback: bigint): bigint => platform.shielded?.(callback) ?? callback;

/** No system maps its first page, so a smaller number is no address. */
const FIRST_PAGE = 4096n;

function xerbla(name: bigint, position: bigint | null, length: number): void {
  // A port in C may have kept the name for a function that takes the position by value, and no length.
  const byValue = position === null || position < FIRST_PAGE;
  const text: string = koffi.decode(name, 'char', byValue ? -1 : Math.min(length >>> 0 || 6, 32));
  // C callers may leave the length out, so the name also ends at the first character that cannot be part of one.
  complaints.report(text.replace(/\W.*/s, ''), byValue ? Number(position) : koffi.decode.int32(position));
}

/** By POSIX, C11, C++, OpenMP or TBB. */
const startsThreads = (file: string | undefined): boolean =>
  /\0(pthread_create\0|thrd_create\0|_ZNSt\w*6thread|GOMP_parallel|__kmpc_fork|_ZN3tbb)/.test(
    (file && dynamicNames(file)) ?? '',
  );

/** An enquiry as a JavaScript callback, at about a microsecond a call. From another thread it would wait for ours for ever. */
function callback(table: number): bigint {
  const enquire = (...args: bigint[]): number | bigint => {
    const answer = answerTo(koffi.decode.int32(args[0]), koffi.decode.int32(args[5]), table);
    return answer ?? koffi.call(answers[table * TABLE_ENTRIES + OWN_FUNCTION], enquiryType, ...args);
  };
  return koffi.register(enquire, koffi.pointer(enquiryType));
}

/** Whether a symbol that we define is then found at its address. One that is not would send the library astray. */
function canInterpose(address: bigint): boolean {
  // There the library's own functions are patched, and no symbol is defined.
  if (platform.afterLoading) return true;
  const TRIAL = 'lapack_check_trial_hook';
  platform.interpose?.(new Map([[TRIAL, address]]));
  return addressIn({ path: '', handle: platform.scopeOf('') }, TRIAL) === address;
}

let installed = false;

/** Defines the hooks under every name that `spellings` gives. Whether they take hold is probed afterwards. */
export function installHooks(spellings: (name: string) => string[], files: readonly (string | undefined)[]): void {
  if (installed || !platform.interpose) return;
  installed = true;
  const xerblaType = koffi.pointer(koffi.proto('void', ['void *', 'void *', 'int']));
  const answered = platform.enquiry || !files.some(startsThreads) ? enquiries : [];
  const hooks = [
    ['xerbla', shielded(koffi.register(xerbla, xerblaType))] as const,
    ...answered.map((name, table) => [name, platform.enquiry?.(table) ?? callback(table)] as const),
  ];
  if (!canInterpose(hooks[0][1])) return;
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
