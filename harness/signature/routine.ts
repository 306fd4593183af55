/** One routine: a signature spelled out for a precision as LAPACK's own argument list, its expressions compiled. */
import { ALL } from '../../matgen/matrix/matrix.ts';
import { type Letter, type Precision, precisions, realOf } from '../../matgen/matrix/precision.ts';
import type { Spec } from './argument.ts';
import { compile, type Expression, type Formula } from './expression.ts';
import type { Signature } from './signature.ts';

export type Role = 'value' | 'array' | 'leading' | 'length' | 'selector' | 'info';
export type Machine = 'f64' | 'f32' | 'integer' | 'logical' | 'character';

/** One Fortran argument. A leading dimension or a length shares the spec of the array just before it. */
export class Parameter {
  /** The name as reports print it. */
  readonly label: string;
  readonly machine: Machine;
  /** Numbers in an element: 2 if it is complex. */
  readonly width: number;
  readonly referenced: Formula;
  readonly read: Formula;
  readonly write: Formula;
  readonly least?: Formula;
  readonly most?: Formula;
  readonly legal?: Formula;
  readonly assumed?: Formula;
  readonly fallback?: Formula;
  readonly rows: Formula;
  readonly cols: Formula;
  readonly kl: Formula;
  readonly ku: Formula;
  readonly readKl: Formula;
  readonly readKu: Formula;
  readonly stride: Formula;
  readonly writtenRows?: Formula;
  readonly writtenCols?: Formula;
  readonly storedRows?: Formula;
  /** Set for a matrix that is stored by rows, and for its leading dimension. */
  readonly byRows: boolean;
  readonly lengthOnExit: Formula;
  /** The legal letters as the library spells them, in the order of `spec.letters`. */
  readonly spelling: string;

  constructor(
    /** From 0. LAPACK's INFO counts from 1. */
    readonly index: number,
    /** LAPACK's name, in lower case. */
    readonly name: string,
    /** The name that suites use. */
    readonly key: string,
    readonly role: Role,
    readonly spec: Spec,
    /** For split complex values: 'real' or 'imaginary' parts. */
    readonly plane: 'real' | 'imaginary' | undefined,
    precision: Precision,
    formula: (expression: Expression) => Formula,
  ) {
    const optional = (expression?: Expression): Formula | undefined =>
      expression === undefined ? undefined : formula(expression);
    this.label = name.toUpperCase();
    const extent = role === 'leading' || role === 'length';
    const element = extent ? 'integer' : spec.element;
    const floating = element === 'scalar' || element === 'lowScalar' || element === 'real';
    this.machine = floating ? (precision.single || element === 'lowScalar' ? 'f32' : 'f64') : element;
    this.width = floating && element !== 'real' && precision.complex ? 2 : 1;
    this.referenced = formula(extent || spec.referenced);
    this.read = formula(extent || spec.read);
    this.write = formula(!extent && spec.write);
    this.least = optional(extent ? leastExtent(role, spec) : spec.least);
    this.most = optional(extent ? undefined : spec.most);
    this.legal = optional(extent ? undefined : spec.legal);
    this.assumed = optional(extent ? undefined : spec.assumed);
    this.fallback = optional(extent || spec.letters ? undefined : spec.fallback);
    this.rows = formula(spec.rows ?? 1);
    this.cols = formula(spec.cols ?? 1);
    this.kl = formula(spec.part?.kl ?? ALL);
    this.ku = formula(spec.part?.ku ?? ALL);
    this.readKl = optional(spec.readPart?.kl) ?? this.kl;
    this.readKu = optional(spec.readPart?.ku) ?? this.ku;
    this.stride = formula(spec.stride ?? 1);
    this.writtenRows = optional(spec.writtenRows);
    this.writtenCols = optional(spec.writtenCols);
    this.storedRows = optional(extent ? undefined : spec.storedRows);
    this.byRows = spec.byRows ?? false;
    this.lengthOnExit = formula(spec.length?.onExit ?? false);
    this.spelling = (precision.complex ? undefined : spec.realLetters) ?? spec.letters ?? '';
  }
}

export const bandRows = ({ part }: Spec): string => `max(0, ${part?.kl}) + max(0, ${part?.ku}) + 1`;

/** The least legal value of an array's leading dimension or length, as an expression. */
function leastExtent(role: 'leading' | 'length', spec: Spec): Expression {
  if (role === 'leading' && spec.leading !== undefined) return spec.leading;
  const rows = spec.storage === 'band' ? bandRows(spec) : (spec.rows ?? 1);
  return spec.referenced === true ? `max(1, ${rows})` : `(${spec.referenced}) ? max(1, ${rows}) : 1`;
}

export interface Routine {
  readonly name: string;
  readonly signature: Signature;
  readonly precision: Precision;
  readonly parameters: readonly Parameter[];
  /** The value of a function. */
  readonly returns?: Parameter;
}

type Outline = [name: string, key: string, role: Role, spec: Spec, plane?: 'real' | 'imaginary'];

function outline(key: string, spec: Spec, precision: Precision): Outline[] {
  if (key === 'returns' || spec.only === (precision.complex ? 'real' : 'complex')) return [];
  const name = spec.name ?? key + (spec.storage === 'packed' ? 'p' : spec.storage === 'band' ? 'b' : '');
  if (spec.split && !precision.complex) {
    return [
      [`${name}r`, key, 'array', spec, 'real'],
      [`${name}i`, key, 'array', spec, 'imaginary'],
    ];
  }
  const own: Outline = [name, key, spec.form, spec];
  if (spec.storage === 'full' || spec.storage === 'band') return [own, [`ld${name}`, key, 'leading', spec]];
  return spec.length ? [own, [spec.length.name ?? `l${name}`, key, 'length', spec]] : [own];
}

function spellOut(signature: Signature, name: string, precision: Precision): Routine {
  const outlines = Object.entries(signature.args).flatMap(([key, { spec }]) => outline(key, spec, precision));
  const formula = (expression: Expression): Formula =>
    compile(expression, (word) => {
      if (word === 'complex' || word === 'single') return precision[word];
      const index = outlines.findIndex(
        ([own, key, role]) => role !== 'array' && (own === word || (role === 'value' && key === word)),
      );
      if (index >= 0) return index;
      if (signature.args[word]?.spec.only) return false;
      throw new Error(`${name}: "${word}" in "${expression}" is not a scalar argument`);
    });
  const parameters = outlines.map(
    ([own, key, role, spec, plane], index) => new Parameter(index, own, key, role, spec, plane, precision, formula),
  );
  const result = signature.args.returns?.spec;
  const returns = result && new Parameter(-1, 'result', 'returns', 'value', result, undefined, precision, formula);
  return { name, signature, precision, parameters, returns };
}

const spelledOut = new WeakMap<Signature, Partial<Record<Letter, Routine>>>();

/** The routine of this family that serves a precision, if there is one. */
export function routineOf(signature: Signature, letter: Letter): Routine | undefined {
  const name = signature.names[letter];
  if (!name) return undefined;
  const known = spelledOut.get(signature) ?? {};
  if (known[letter]) return known[letter];
  spelledOut.set(signature, known);
  const real = realOf(precisions[letter]);
  const own = name === signature.names[real.letter] ? real : precisions[letter];
  known[own.letter] ??= spellOut(signature, name, own);
  return known[own.letter];
}
