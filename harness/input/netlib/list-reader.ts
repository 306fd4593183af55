/** Fortran's list-directed input, as gfortran reads it. */
import type { Complex } from '../../../matgen/matrix/complex.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';

const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d+))?$/i;
const NOT_FINITE = /^([+-]?)(?:(inf|infinity)|nan(?:\(\w*\))?)$/i;

function parseReal(word: string): number | undefined {
  const finite = REAL.exec(word);
  if (finite) return Number(`${finite[1]}e${finite[2] ?? finite[3] ?? 0}`);
  const other = NOT_FINITE.exec(word);
  return other ? (other[2] ? Number(`${other[1]}Infinity`) : Number.NaN) : undefined;
}

/** A kind of value: its name in a message, and its reading, which gives undefined for a word that is not one. */
export interface Kind<T> {
  readonly name: string;
  readonly parse: (word: string) => T | undefined;
}

export function integer(least = -(2 ** 31), most = 2 ** 31 - 1): Kind<number> {
  const range = most < 2 ** 31 - 1 ? ` from ${least} to ${most}` : least > -(2 ** 31) ? ` of at least ${least}` : '';
  const parse = (word: string): number | undefined =>
    /^[+-]?\d+$/.test(word) && Number(word) >= least && Number(word) <= most ? Number(word) + 0 : undefined;
  return { name: `a whole number${range}`, parse };
}

export const real: Kind<number> = { name: 'a number', parse: parseReal };

export const logical: Kind<boolean> = {
  name: 'T or F',
  parse: (word) => (/^\.?[tf]/i.test(word) ? /^\.?t/i.test(word) : undefined),
};

export const complex: Kind<Complex> = {
  name: 'a complex number such as (1.0, -2.0)',
  parse(word) {
    const parts = word.startsWith('(') && word.endsWith(')') ? word.slice(1, -1).split(',') : [];
    const [re, im] = parts.map((part) => parseReal(part.trim()));
    return parts.length === 2 && re !== undefined && im !== undefined ? { re, im } : undefined;
  },
};

/** An optional repeat count, then a pair in brackets, which may run over lines, or a plain word. */
const VALUE = /(?:(\d{1,10})\*)?(\([^()]{0,400}\)|[^\s,;/]*)/y;

export class ListReader {
  private at = 0;
  /** Where the value or line that was read last began. */
  private mark = 0;

  constructor(
    readonly name: string,
    private readonly text: string,
  ) {}

  /** A reader that goes on from here and leaves this one where it is. */
  fork(): ListReader {
    return Object.assign(new ListReader(this.name, this.text), { at: this.at, mark: this.mark });
  }

  /** Refuses the file, at the line that was read last. */
  fail(problem: string): never {
    let line = 1;
    for (let k = this.text.indexOf('\n'); k >= 0 && k < this.mark; k = this.text.indexOf('\n', k + 1)) line++;
    throw new Refusal(`${this.name}, line ${line}: ${problem}`);
  }

  private skipSpace(): void {
    const next = /\S/g;
    next.lastIndex = this.at;
    this.at = next.exec(this.text)?.index ?? this.text.length;
  }

  private skipRestOfLine(): void {
    const end = this.text.indexOf('\n', this.at);
    this.at = end < 0 ? this.text.length : end + 1;
  }

  /** The next line that is not blank, trimmed, without moving on. Undefined at the end of the file. */
  peek(): string | undefined {
    this.skipSpace();
    this.mark = this.at;
    if (this.at === this.text.length) return undefined;
    const end = this.text.indexOf('\n', this.at);
    return this.text.slice(this.at, end < 0 ? undefined : end).trim();
  }

  /** The same, moving on. */
  line(): string | undefined {
    const line = this.peek();
    this.skipRestOfLine();
    return line;
  }

  /**
   * One READ statement of `count` values: it starts on a new line, runs over as many as it needs, and leaves the rest
   * of the last one, where comments stand, unread. `kind` may differ by position. `what` names the values in errors.
   */
  list<T>(what: string, count: number, kind: Kind<T> | ((position: number) => Kind<T>)): T[] {
    const values: T[] = [];
    const kindAt = (position: number): Kind<T> => (typeof kind === 'function' ? kind(position) : kind);
    const refuse = (found: string): never => {
      const which = count > 1 ? ` (value ${values.length + 1} of ${count})` : '';
      return this.fail(`expected ${what}${which}, ${kindAt(values.length).name}, but ${found}`);
    };
    while (values.length < count) {
      this.skipSpace();
      // gfortran takes a semicolon for a comma, and dbal.in of LAPACK 3.8.0 has one.
      if (values.length > 0 && [',', ';'].includes(this.text[this.at])) {
        this.at++;
        this.skipSpace();
      }
      this.mark = Math.min(this.at, this.text.length - 1);
      if (this.at === this.text.length) refuse('the file ends');
      // Fortran would leave the remaining variables as they were, and netlib's programs have not set them.
      if (this.text[this.at] === '/') refuse('a slash ends the list');
      VALUE.lastIndex = this.at;
      const [, repeat = '1', word] = VALUE.exec(this.text) ?? [];
      this.at = VALUE.lastIndex;
      if (word === '') refuse('the value is left empty');
      if (Number(repeat) === 0) refuse('found a repeat count of 0');
      for (let k = Number(repeat); k > 0 && values.length < count; k--) {
        const value = word.length < 500 ? kindAt(values.length).parse(word) : undefined;
        values.push(value ?? refuse(`found "${word.slice(0, 40)}"`));
      }
    }
    this.skipRestOfLine();
    return values;
  }

  value<T>(what: string, kind: Kind<T>): T {
    return this.list(what, 1, kind)[0];
  }
}
