/** Arguments that the linear-equation routines share. */
import {
  type Argument,
  info,
  integer,
  integers,
  integerWork,
  matrix,
  option,
  real,
  reals,
  realWork,
  work,
} from '../../../signature/index.ts';

/** Row i was interchanged with row IPIV(i), counted from 1. */
export const ipiv = integers('n').within(1, 'n');

export const b = matrix('n', 'nrhs');
export const x = matrix('n', 'nrhs');

/** '1' and 'O' both name the 1-norm. */
export const norm = option('1OI');

/** The end of the argument list of a routine that overwrites B with the solution. */
export const solved = { b: b.inout(), info: info() };
export const errorBounds = { ferr: reals('nrhs').out(), berr: reals('nrhs').out() };
export const estimate = { anorm: real().within(0), rcond: real().out() };

/** The end of the argument list of most routines that estimate a norm of the inverse. */
export const estimatorWork = {
  work: work('complex ? 2*n : 3*n'),
  iwork: integerWork('n').realOnly(),
  rwork: realWork('n').complexOnly(),
  info: info(),
};

/** The end of the argument list of a refinement. */
export const refined = { b, x: x.inout(), ...errorBounds, ...estimatorWork };

/** The results of an expert driver. */
export const expertResults = { x: x.out(), rcond: real().out(), ...errorBounds };

export const EQUILIBRATES = "fact == 'E'";

/** A part of the factorization in an expert driver: an input with FACT = 'F', else a result. */
export const factor = <T>(part: Argument<T, 'required', false>): Argument<T, 'optional', true> =>
  part.inout().readIf("fact == 'F'").writeIf("fact != 'F'");

/** R, C or S of an expert driver. They mean something only where EQUED says that they were `applied`. */
export const scaleFactors = (applied: string): Argument<number[], 'optional', true> =>
  factor(reals('n').within(Number.MIN_VALUE))
    .if(`${EQUILIBRATES} || (fact == 'F' && ${applied})`)
    .written(`${applied} ? n : 0`);

/** The end of the argument list of a driver that factors in single precision and refines in double. */
export const mixedResults = {
  b,
  x: x.out(),
  work: work('n*nrhs'),
  swork: work('n*(n + nrhs)', 'lowScalar'),
  rwork: realWork('n').complexOnly(),
  iter: integer(-31, 30).out(),
  info: info(),
};
