import { info, option, reals, routine, size } from '../../../signature/index.ts';

const count = "job == 'E' ? m : min(m, n)";

export const disna = routine('disna -', {
  job: option('ELR'),
  m: size(),
  n: size().if("job != 'E'"),
  d: reals(count),
  sep: reals(count).out(),
  info: info(),
});
