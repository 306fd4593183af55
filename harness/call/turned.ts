/** An array that the library takes by rows is laid out and inspected by columns, and transposed for the time of the call. */
import { words } from '../targets/common/memory.ts';
import type { ArgumentState } from './argument-state.ts';
import { evaluateAny } from './formula.ts';
import { wordOf } from './memory.ts';

export function turn(array: ArgumentState, places: readonly ArgumentState[], way: 'to rows' | 'to columns'): void {
  const { word, length, parameter } = array;
  const scope = places.map((place) => place.number());
  const elements = array.field(wordOf.elements);
  const stored = evaluateAny(parameter.storedRows, scope) ?? 0;
  if (stored < 2 || elements <= stored) return;
  const size = length / elements;
  const [rows, cols] = way === 'to rows' ? [stored, elements / stored] : [elements / stored, stored];
  const before = words.slice(word, word + length);
  for (let j = 0, from = 0; j < cols; j++)
    for (let i = 0; i < rows; i++)
      for (let k = 0; k < size; k++) words[word + (i * cols + j) * size + k] = before[from++];
}
