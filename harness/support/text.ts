/** Small things that messages and reports share. */

/** A word that a POSIX shell reads back as this very text. */
export const shellWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** A ratio in three digits. */
export function formatRatio(ratio: number): string {
  return ratio >= 1e5 ? ratio.toExponential(2) : String(Number(ratio.toPrecision(3)));
}

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A list in words, cut short after twelve. */
export const someOf = (names: readonly string[], most = 12): string =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${grouped(names.length - most)} more` : '');

/** Text from outside, made safe for a terminal: control characters are spelled out. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** ' (did you mean …?)' if a known name is close to the given one, else nothing. */
export function suggestion(given: string, known: readonly string[]): string {
  if (given.length > 40) return '';
  const [best] = known
    .map((name) => ({ name, distance: editDistance(given, name) }))
    .sort((x, y) => x.distance - y.distance);
  return best && best.distance <= 2 ? ` (did you mean ${best.name}?)` : '';
}

/** An order of texts that is the same in every locale. */
export const byText = (x: string, y: string): number => (x < y ? -1 : x > y ? 1 : 0);

export const sortedByKey = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
  Object.fromEntries(Object.entries(record).sort(([x], [y]) => byText(x, y)));

/** Text for XML or HTML, in an element or a quoted attribute. XML cannot hold control characters even as references. */
export const escaped = (text: string): string =>
  printable(text)
    .replace(/[\ufffe\uffff]|\p{Cs}/gu, '\ufffd')
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
