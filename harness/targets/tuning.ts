/** The answers that our ILAENV gives in place of the library's. */
import { heap } from '../../matgen/arena.ts';
import { Refusal } from '../../matgen/refusal.ts';

/** Entries in each of the two tables below. */
export const TABLE_ENTRIES = 34;
/** ISPEC 1 is looked up here when N3 is 2, which is how GEQR and GELQ ask for their second block size. */
export const SECOND_BLOCK = 32;
/** Holds the address of the library's own function. */
export const OWN_FUNCTION = 33;

/** Each parameter's entry: its ISPEC in ILAENV, or past the first table its ISPEC in ILAENV2STAGE. */
const entries = {
  nb: 1,
  nbmin: 2,
  nx: 3,
  ns: 4,
  nbcol: 5,
  maxb: 8,
  smlsiz: 9,
  nmin: 12,
  nwin: 13,
  nibble: 14,
  nshifts: 15,
  acc22: 16,
  nb2: SECOND_BLOCK,
  kd: TABLE_ENTRIES + 1,
} as const;

export type TuningValues = Partial<Record<keyof typeof entries, number>>;

/** Tuning values as they stand in a case id: 'nb:3,nx:5'. The empty one leaves everything to the library. */
export type Tuning = string;

export const tuning = (values: TuningValues): Tuning =>
  Object.entries(values)
    .map(([name, value]) => `${name}:${value}`)
    .join(',');

export function tuningValues(text: Tuning): TuningValues {
  const pairs = text === '' ? [] : text.split(',').map((pair) => pair.split(':'));
  for (const [name, value] of pairs) {
    if (Object.hasOwn(entries, name) && /^\d{1,9}$/.test(value)) continue;
    throw new Refusal(`"${text}" is not a tuning such as nb:3,nx:5 (the names are ${Object.keys(entries).join(', ')})`);
  }
  return Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
}

/** The answers by ISPEC, −1 leaving one to the library. They lie in memory that machine code can read as well. */
export const answers: BigInt64Array = new BigInt64Array(heap.buffer, 256, 2 * TABLE_ENTRIES).fill(-1n);

const parsed = new Map<Tuning, { id: number; values: [entry: number, value: bigint][] }>();
let current = { text: '', id: 0, values: [] as [number, bigint][] };

/** Puts a tuning in force, and gives a small number that stands for it. */
export function tune(text: Tuning): number {
  if (text === current.text) return current.id;
  let next = parsed.get(text);
  if (!next) {
    const given = tuningValues(text);
    const all = Object.entries({ nb2: given.nb, ...given }).filter(([, value]) => value !== undefined);
    const values = all.map(([name, value]): [number, bigint] => [
      entries[name as keyof typeof entries],
      BigInt(value ?? 0),
    ]);
    next = { id: text === '' ? 0 : parsed.size + 1, values };
    parsed.set(text, next);
  }
  for (const [entry] of current.values) answers[entry] = -1n;
  for (const [entry, value] of next.values) answers[entry] = value;
  current = { text, id: next.id, values: next.values };
  return next.id;
}

/** The answer in force for an ISPEC of ILAENV (table 0) or ILAENV2STAGE (table 1), if there is one. */
export function answerTo(ispec: number, n3 = 0, table = 0): number | undefined {
  const answer = answers[table * TABLE_ENTRIES + (ispec === 1 && n3 === 2 && table === 0 ? SECOND_BLOCK : ispec & 31)];
  return answer < 0n ? undefined : Number(answer);
}
