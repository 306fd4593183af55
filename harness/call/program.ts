/** Writes a routine's signature into the WebAssembly memory, as one `Rule` (state.as.ts) for each argument. */
import { heap } from '../../matgen/matrix/arena.ts';
import { compile, type Formula } from '../signature/expression.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import { keep, words } from '../targets/common/memory.ts';
import { evaluate, heldVersion, treeOf } from './formula.ts';
import { RULE_WORDS, ruleWordOf } from './memory.ts';
import * as is from './record.ts';

const ROLES = {
  value: is.VALUE,
  array: is.ARRAY,
  leading: is.LEADING,
  length: is.LENGTH,
  selector: is.SELECTOR,
  info: is.INFO,
};
const STORAGES = { vector: is.VECTOR, strided: is.STRIDED, full: is.FULL, band: is.BAND, packed: is.PACKED };

/** Whether this is a pure input in full storage, of which only a part is referenced. */
export const takesFiller = ({ role, spec }: Parameter): boolean =>
  role === 'array' && spec.storage === 'full' && spec.part !== undefined && spec.write === false;

export const isInput = ({ role, spec }: Parameter): boolean =>
  (role === 'value' || role === 'array') && spec.read !== false;

export const isResult = ({ role, spec }: Parameter): boolean =>
  role === 'value' ? spec.write !== false : role === 'array' && spec.returned;

function traitsOf(parameter: Parameter): number {
  const { spec } = parameter;
  return (
    (isInput(parameter) ? is.INPUT : 0) |
    (isResult(parameter) ? is.RETURNED : 0) |
    (spec.list ? is.LIST : 0) |
    (spec.length ? is.SIZED : 0) |
    (spec.length?.answer ? is.QUERIED : 0) |
    (spec.rows === undefined ? 0 : is.HAS_LEAST) |
    (evaluate(parameter.lengthOnExit, []) && !spec.list ? is.LENGTH_ON_EXIT : 0) |
    (spec.bound || spec.opaque ? is.BOUND : 0) |
    (parameter.storedRows ? is.TURNED : 0) |
    (spec.answers ? is.ANSWERS : 0) |
    (spec.gaps ? is.GAPS : 0) |
    (spec.gaps === 'allowed' ? is.FREE_GAPS : 0) |
    (takesFiller(parameter) ? is.TAKES_FILLER : 0)
  );
}

function kept(values: readonly number[]): number {
  const word = keep(values.length);
  words.set(values, word);
  return word;
}

const letterTables = new Map<string, number>();

function letterTable({ spec: { letters }, spelling }: Parameter): number {
  if (!letters) return 0;
  let address = letterTables.get(letters + spelling);
  if (address === undefined) {
    address = 4 * keep(32);
    const table = new Uint8Array(heap.buffer, address, 128);
    for (let k = 0; k < letters.length; k++) table[letters.charCodeAt(k)] = spelling.charCodeAt(k);
    letterTables.set(letters + spelling, address);
  }
  return address;
}

function witnesses({ parameters }: Routine, size: Parameter): number {
  if (!size.spec.inferred) return 0;
  const list: number[] = [];
  for (const { role, spec, index, byRows } of parameters) {
    if (role !== 'array' || spec.read === false) continue;
    if (spec.rows === size.key) list.push(2 * index + Number(byRows));
    if (spec.cols === size.key) list.push(2 * index + Number(!byRows));
  }
  return 4 * kept([...list, -1]);
}

/** A matrix that is stored by rows is laid out as its transpose by columns. */
const TRANSPOSED: Readonly<Record<string, string>> = Object.fromEntries(
  [
    ['rows', 'cols'],
    ['kl', 'ku'],
    ['readKl', 'readKu'],
    ['writtenRows', 'writtenCols'],
  ].flatMap(([x, y]) => [
    [x, y],
    [y, x],
  ]),
);

function ruleOf(routine: Routine, p: Parameter, integerType: number): number[] {
  const { machine, width, spec } = p;
  const whole = machine !== 'character' ? integerType : spec.letters ? is.CHARACTER : is.I32;
  const type = machine === 'f64' ? is.F64 : machine === 'f32' ? is.F32 : whole;
  const formulaOf = (field: string): Formula | undefined => p[((p.byRows && TRANSPOSED[field]) || field) as 'least'];
  // The length that follows an array gives its rows, so its own formula is free to tell how many a query may write.
  const rows = spec.length ? compile(spec.length.answer, () => 0) : formulaOf('rows');
  const own: Readonly<Record<string, number>> = {
    role: ROLES[p.role],
    type,
    width,
    elementWords: width * (type === is.F64 || type === is.I64 ? 2 : 1),
    storage: STORAGES[spec.storage ?? 'vector'],
    traits: traitsOf(p),
    letters: letterTable(p),
    witnesses: witnesses(routine, p),
    rows: treeOf(rows),
  };
  // The other fields are the parameter's formulas of the same names.
  const rule = new Array(RULE_WORDS).fill(0);
  for (const field in ruleWordOf) rule[ruleWordOf[field]] = own[field] ?? treeOf(formulaOf(field));
  return rule;
}

const programs = new WeakMap<Routine, Map<string, number>>();

/** The first word of a routine's rules. */
export function programOf(routine: Routine, integerBits: 32 | 64): number {
  const known = programs.get(routine) ?? new Map<string, number>();
  programs.set(routine, known);
  const key = `${integerBits} ${heldVersion()}`;
  let word = known.get(key);
  if (word === undefined) {
    const integerType = integerBits === 32 ? is.I32 : is.I64;
    word = kept(([] as number[]).concat(...routine.parameters.map((p) => ruleOf(routine, p, integerType))));
    known.set(key, word);
  }
  return word;
}
