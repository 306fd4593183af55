/** Arguments that the SVD routines share. */
import { bound, integer } from '../../../signature/index.ts';

/** The number of singular values of an m×n matrix. */
export const least = 'min(m, n)';

/** The most that a selection from `count` singular values can hold. */
export const mostOf = (count: string): string => `(range == 'I' ? iu - il + 1 : ${count})`;

/** The selection from `count` singular values, and the number found. */
export const singularBounds = (count: string) => ({
  vl: bound().if("range == 'V'").legal(`${count} == 0 || vl >= 0`),
  vu: bound().if("range == 'V'").legal(`${count} == 0 || vl < vu`),
  il: integer(1, `max(1, ${count})`).if("range == 'I'"),
  iu: integer(`min(${count}, il)`, count).if("range == 'I'"),
  ns: integer(0, mostOf(count)).out(),
});
