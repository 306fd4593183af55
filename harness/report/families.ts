/** Which routines are one routine in several precisions. */

/** The letter of a routine's precision, and its name without it. */
export function splitName(name: string): { letter: string; stem: string } {
  const [, head, letter = '', tail] = /^((?:cblas_|LAPACKE_)?i?)([sdcz])?(.*)$/s.exec(name) ?? [];
  return { letter, stem: head + tail };
}

/** A complex routine joins its real counterpart, unless that name is also among the complex `names`, as SYTRF is. */
export function familyOf(name: string, names: ReadonlySet<string>): string {
  const { letter, stem } = splitName(name);
  if (letter !== 'c' && letter !== 'z') return stem;
  const real = stem
    .replace(/^(la)?un/, '$1or')
    .replace(/^up/, 'op')
    .replace(/^he/, 'sy')
    .replace(/^h([pbf])/, 's$1')
    .replace('_he2hb', '_sy2sb')
    .replace('_hb2st', '_sb2st');
  return real !== stem && (names.has(`c${real}`) || names.has(`z${real}`)) ? stem : real;
}
