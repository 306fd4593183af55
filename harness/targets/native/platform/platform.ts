/** All that depends on the operating system or the processor. An optional member is absent where it cannot be had. */
import type { LibraryHandle, TypeObject } from 'koffi';
import type { stateChecks } from '../../common/state-checks.ts';

export type ResultType = string | TypeObject;

export type StatePart = keyof typeof stateChecks;

/** A part of the processor's state that a library has changed. */
export interface StateChange {
  readonly part: StatePart;
  /** How it was left, such as "rounding upward". */
  readonly left: string;
  /** Set if it could not be put back. */
  readonly lasting?: boolean;
}

/** A routine with its list of 64-bit arguments, which keep their values from call to call. */
export type ArgumentType = 'intptr_t' | 'float' | 'double';

export interface Relay {
  set(position: number, value: number): void;
  /** Puts the processor's state back before it returns. */
  call(): unknown;
  /** What the call that has just been made changed. */
  changes(): readonly StateChange[];
}

/** Whether a file's code has been touched since `forget`. */
export interface CodeWatch {
  touched(): boolean;
  forget(): void;
}

/** A tool that sees each access to memory. */
export interface MemoryChecker {
  /** `name` is what a report may call these bytes. */
  forbid(address: number, bytes: number, name: string): void;
  allow(address: number, bytes: number): void;
  /** For one that would report on Node too. */
  report?(on: boolean): void;
}

/** Lets a call go on after it has touched a closed page of our memory. */
export interface TouchHandler {
  install(): void;
  /** Gives the address that was touched, if one was. */
  remove(): number | undefined;
}

/** While it is armed, a relayed call that crashes in this thread is left where it is, and throws CallCrashed. */
export interface CrashCatcher {
  arm(): void;
  disarm(): void;
}

/** Zeroed memory of which only the touched pages cost anything. */
export interface SparseMemory {
  /** Gives the address, or undefined if the system refuses. */
  reserve(bytes: number): number | undefined;
  release(address: number, bytes: number): void;
  copy(to: number, from: number, bytes: number): void;
  /** Whether the page that begins here has been read or written. */
  isTouched(address: number): boolean;
}

export interface OtherThread {
  /** How many calls it has finished. */
  calls(): number;
  stop(): void;
}

/** Runs code on an argument in a new thread, and gives the function that waits for its end. */
export type StartThread = (code: bigint, argument: bigint, stackBytes: number) => (() => void) | undefined;

export interface Platform {
  /** What "the system's" libraries are called, in order of preference. Some are paths at which no file lies. */
  readonly systemLibraries: { readonly lapack: readonly string[]; readonly blas: readonly string[] };
  /** Where the library at this path looks first for a symbol that it calls. */
  scopeOf(path: string): LibraryHandle;
  /** The file that an address was loaded from. */
  fileAt?(address: bigint): string | undefined;
  /** The file that the loader has taken for a bare name. */
  pathOf?(name: string): string | undefined;
  /** Begins to watch a loaded file, if it can be watched. */
  watchCode?(file: string): CodeWatch | undefined;
  /** Defines symbols ahead of every library that is loaded later. It may fail in silence. */
  interpose?(symbols: ReadonlyMap<string, bigint>): void;
  /** Told whenever a library has been loaded, where `interpose` must work on each by itself. */
  afterLoading?(): void;

  relayTo(routine: bigint, result: ResultType, types: readonly ArgumentType[]): Relay;
  /** Puts back the floating-point state that the process began with. */
  restoreState(): readonly StateChange[];
  /** A callback of up to six arguments that runs in our floating-point state, whatever the library's is just then. */
  shielded?(callback: bigint): bigint;
  /** Repeats the last relayed call in a new thread, which copies `image` to the address `target` before each time. */
  repeatInThread?(image: Int32Array, target: number): OtherThread | undefined;
  /** A function that returns 1, in any thread. */
  readonly returnsOne?: bigint;
  /** ILAENV (table 0) or ILAENV2STAGE (1) as code that costs nothing, and may be called from the library's threads. */
  enquiry?(table: number): bigint;
  /** Fills the stack of the next call, so that a variable which it leaves unset holds the same every time. */
  readonly poisonStack?: (pattern: number) => void;

  readonly sparse?: SparseMemory;
  /** Gives false if it failed. */
  protectPages(address: number, bytes: number, closed: boolean): boolean;
  /** Without it a touch of a closed page ends the worker. */
  readonly touchHandler?: TouchHandler;
  readonly crashCatcher?: CrashCatcher;
  /** ASan or valgrind, if the process runs under one. */
  memoryChecker?(): MemoryChecker | undefined;

  /** The start of an open file as memory, such that what is written there outlives a crash. */
  mapFile?(descriptor: number, bytes: number): ArrayBuffer | undefined;
  /** A worker that is stuck in the library then still ends with its parent, and a crash writes no core file. */
  tieToParent?(): void;
}
