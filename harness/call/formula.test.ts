import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../signature/expression.ts';
import { allRoutines } from '../suites/routines.ts';
import { evaluate, heldVersion, treeOf } from './formula.ts';

const over = (expression) => compile(expression, (name) => 'xyz'.indexOf(name));

test.each([
  ['x - y - z', 2],
  ['x - y * z', 1],
  ['x / z / z', 1.75],
  ['-x % y', -1],
  ['max(1, y, x, z) + min(y, z)', 9],
  ['x < y ? 1 : y > z ? 2 : 3', 2],
  ['x == 7 || y == 0 && z == 0', 1],
  ['!x || z', 2],
  ['ceil(log2(x)) + floor(x / 2) + abs(z - x)', 11],
  ['x != y == y >= z', 1],
  ['1e+2 + 0.5', 100.5],
])('%s is %d at (7, 3, 2)', (expression, value) => {
  expect(evaluate(over(expression), [7, 3, 2])).toBe(value);
});

test.each(['x ** 2', 'x >> 1', '(x + 1', 'x ? 1', 'floor(x, y)', 'x y'])('%s is refused', (expression) => {
  expect(() => treeOf(over(expression))).toThrow(/where it cannot stand/);
});

const compiled = new Map();
function inJavaScript({ source }) {
  if (!compiled.has(source))
    compiled.set(
      source,
      new Function('s', 'version', `const nonzero = (x) => x !== 0; with (Math) return +(${source});`),
    );
  return compiled.get(source);
}

test("every formula of every signature has JavaScript's value", () => {
  const draws = fc.sample(fc.array(fc.nat(40), { minLength: 64, maxLength: 64 }), { seed: 1, numRuns: 12 });
  const wrong = new Set();
  for (const { parameters } of allRoutines()) {
    const formulas = new Set(parameters.flatMap(Object.values).filter((field) => field?.source));
    for (const draw of draws) {
      const scope = parameters.map(({ spec: { letters } }, k) =>
        letters ? letters[draw[k] % letters.length] : draw[k],
      );
      for (const formula of formulas)
        if (evaluate(formula, scope) !== inJavaScript(formula)(scope, heldVersion())) wrong.add(formula.source);
    }
  }
  expect([...wrong]).toEqual([]);
});
