/** What a BLAS exports beside its operations. They have no precision, and run with d. */
import { characters, integer, logical, option, routine, type Signature } from '../../signature/index.ts';

const helper = { blas: true, optional: true, helper: true };

export const lsame = routine(
  { d: 'lsame' },
  { ca: option('A'), cb: option('A'), returns: logical().out() },
  { ...helper, stems: ['lsame'] },
);

export const xerblaArray = routine(
  { d: 'xerbla_array' },
  {
    name: characters('length').named('srname_array'),
    length: integer().named('srname_len'),
    position: integer().named('info'),
  },
  { ...helper, stems: ['xerbla_array'] },
);

/** The subroutine, such as DDOTSUB, through which a CBLAS calls a Fortran function. It has the value as a last argument. */
export function subroutineOf({ names, stems, args: { returns, ...args } }: Signature): Signature {
  const subroutines = Object.fromEntries(Object.entries(names).map(([letter, name]) => [letter, `${name}sub`]));
  return routine(subroutines, { ...args, result: returns }, { ...helper, stems: stems.map((stem) => `${stem}sub`) });
}
