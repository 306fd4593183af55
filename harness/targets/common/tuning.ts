/** The answers that our ILAENV gives in place of the library's. */
import { heap } from '../../../matgen/matrix/arena.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';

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

const tables = new Map<Tuning, BigInt64Array>();
let current: Tuning = '';

function tableOf(text: Tuning): BigInt64Array {
  const table = new BigInt64Array(answers.length).fill(-1n);
  const given = tuningValues(text);
  for (const [name, value] of Object.entries({ nb2: given.nb, ...given }))
    if (value !== undefined) table[entries[name as keyof typeof entries]] = BigInt(value);
  tables.set(text, table);
  return table;
}

function retune(text: Tuning): void {
  const table = tables.get(text) ?? tableOf(text);
  for (const own of [OWN_FUNCTION, TABLE_ENTRIES + OWN_FUNCTION]) table[own] = answers[own];
  answers.set(table);
  current = text;
}

/** Puts a tuning in force. */
export function tune(text: Tuning): void {
  if (text !== current) retune(text);
}

/** The answer in force for an ISPEC of ILAENV (table 0) or ILAENV2STAGE (table 1), if there is one. */
export function answerTo(ispec: number, n3 = 0, table = 0): number | undefined {
  const answer = answers[table * TABLE_ENTRIES + (ispec === 1 && n3 === 2 && table === 0 ? SECOND_BLOCK : ispec & 31)];
  return answer < 0n ? undefined : Number(answer);
}
