import { expect, test } from 'vitest';
import { isolated, lazy, scoped } from './arena.ts';
import { Matrix } from './matrix.ts';

const ENDED = 'a matrix is used after its scope has ended';

test('a matrix fails at any use once its scope has ended', () => {
  const a = scoped(() => Matrix.identity(3, 3, true));
  for (const use of [() => a.re(0, 0), () => a.set(0, 0, 1), () => a.norm1(), () => Matrix.identity(3).times(a)])
    expect(use).toThrow(ENDED);
});

test('a view of an outer matrix outlives the scope, and a lazy value lives until its isolation ends', () => {
  const kept = isolated(() => {
    const outer = Matrix.identity(2);
    const twice = lazy(() => outer.scaled(2));
    const view = scoped(() => Matrix.zeros(4, 4) && outer.reshaped(4, 1));
    scoped(() => twice().norm1());
    expect([view.re(3), twice().re(1, 1)]).toEqual([1, 2]);
    return [view, twice()];
  });
  for (const matrix of kept) expect(() => matrix.norm1()).toThrow(ENDED);
});
