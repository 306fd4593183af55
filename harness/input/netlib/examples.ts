/** Reads the matrices that netlib's files spell out, row by row. */
import type { Complex } from '../../../matgen/matrix/complex.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import type { Rows } from '../../../matgen/types/nonsymmetric/examples.ts';
import { dimension } from './fields.ts';
import { complex, integer, type Kind, type ListReader, real } from './list-reader.ts';

export class ExampleReader {
  private readonly real: Kind<number>;
  private readonly scalar: Kind<number | Complex>;

  constructor(
    readonly reader: ListReader,
    readonly precision: Precision,
  ) {
    const fits = (...parts: number[]): boolean => parts.every((x) => Number.isFinite(precision.round(x)));
    const finite = <T>(kind: Kind<T>, holds: (x: T) => boolean): Kind<T> => ({
      name: `${kind.name}, finite in this precision`,
      parse: (word) => [kind.parse(word)].find((x) => x !== undefined && holds(x)),
    });
    this.real = finite(real, fits);
    this.scalar = precision.complex ? finite(complex, ({ re, im }) => fits(re, im)) : this.real;
  }

  /** Examples up to one of order 0, or to the end of the file. Each begins with `count` whole numbers. */
  all<E>(count: number, read: (head: number[]) => E): E[] {
    const examples: E[] = [];
    while (this.reader.peek() !== undefined) {
      const head = this.reader.list('the order of an example, or 0 after the last', count, (k) =>
        k === 0 ? dimension : integer(0),
      );
      if (head[0] === 0) break;
      examples.push(read(head));
    }
    return examples;
  }

  rows(m: number, n = m): Rows {
    return Array.from({ length: m }, (_, i) => this.reader.list(`row ${i + 1} of a matrix`, n, this.scalar));
  }

  reals(what: string, count: number): number[] {
    return this.reader.list(what, count, this.real);
  }

  within(what: string, value: number, least: number, most: number): number {
    if (value >= least && value <= most && Number.isInteger(value)) return value;
    return this.reader.fail(`${what} is ${value}, and must be a whole number from ${least} to ${most}`);
  }
}
