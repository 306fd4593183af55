/** What the signatures of the BLAS share. */
import { integer, routine, type Signature, scalar, vector } from '../../signature/index.ts';
import type { Arguments } from '../../signature/signature.ts';

type More = Pick<Signature, 'optional'> & Partial<Pick<Signature, 'stems'>>;

/** Level 1 checks no argument. */
export const unchecking = <const A extends Arguments>(
  names: string | Signature['names'],
  args: A,
  more?: More,
): Signature<A> => routine(names, args, { blas: true, ...more });

export const checking = <const A extends Arguments>(names: string, args: A, more?: More): Signature<A> =>
  routine(names, args, { blas: true, xerbla: true, ...more });

export const alpha = scalar();
export const beta = scalar();

/** With α = 0 the operands are not read, and with β = 0 the result need not be set on entry. */
export const USES_OPERANDS = 'nonzero(alpha)';
export const USES_RESULT = 'nonzero(beta)';

export const incx = integer().legal('incx != 0');
export const incy = integer().legal('incy != 0');
export const xOf = (length: string) => vector(length).stride('incx');
export const yOf = (length: string) => vector(length).stride('incy');
