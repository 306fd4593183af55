/** What a LAPACK written in JavaScript exports, so that `--lib port.js` can test it. */

/** Arrays are column-major; a complex entry is two numbers, real part first; a LOGICAL is 0 or 1. */
export type ModuleArray = Float32Array | Float64Array | Int32Array;

/**
 * An argument. An input CHARACTER is a string, an input INTEGER or real a number, and an input LOGICAL a boolean.
 * Arrays, complex scalars and all scalars that the routine writes are typed arrays (Uint8Array for a CHARACTER).
 * An array runs on past its documented length into guard cells, so that a write past its end shows.
 * A SELECT function takes the real and imaginary parts that its Fortran form takes, as numbers.
 */
export type ModuleArgument = string | number | boolean | ModuleArray | Uint8Array | ((...parts: number[]) => boolean);

/**
 * A routine takes LAPACK's arguments in LAPACK's order, without INFO. It returns INFO, or its value if it is a
 * function. Indices in its arguments start at 1.
 */
export type ModuleRoutine = (...args: never[]) => number | undefined;

/** What the module may ask of us. */
export interface ModuleHost {
  /** Reports an illegal argument, by its position from 1. */
  xerbla(routine: string, position: number): void;
  /** The tuning value that the current case sets for ILAENV's ISPEC, or undefined to use your own. */
  ilaenv(ispec: number): number | undefined;
}

/** The module's default export, or its named exports taken together. */
export interface LapackModule {
  readonly name?: string;
  readonly version?: string;
  /** By full name in lower case, such as `dsyev`. Without it, the exported functions themselves are the routines. */
  readonly routines?: Readonly<Record<string, ModuleRoutine>>;
  /** Called once, before any routine. */
  readonly connect?: (host: ModuleHost) => void;
}
