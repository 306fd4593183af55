/** Reads the JSON files that users keep: config, baselines and reports. */
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { readText } from './text-file.ts';

export function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^(<{7}|>{7}) /m.test(text)) throw new Refusal(`${path} holds the markers of a merge conflict`);
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? '' : `, line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new Refusal(`${path}${line}: not valid JSON (${message.slice(0, 120)})`);
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * What a value must look like. A type's name with '?' also allows null and absence; an array holds the shape of its
 * entries; an object lists fields, and may have more; the field '*' stands for every one.
 */
export type Shape =
  | 'string'
  | 'number'
  | 'string?'
  | 'number?'
  | 'boolean?'
  | RegExp
  | readonly [Shape]
  | { readonly [field: string]: Shape };

/** The first way in which a value misses a shape, as words, or undefined. A field that ends in '?' is optional. */
export function misfit(value: unknown, shape: Shape, path: string): string | undefined {
  if (typeof shape === 'string') {
    const type = shape.replace('?', '');
    const fits = typeof value === type || (shape !== type && (value ?? null) === null);
    return fits ? undefined : `${path} must be a ${type}`;
  }
  if (shape instanceof RegExp)
    return typeof value === 'string' && shape.test(value) ? undefined : `${path} must match ${shape.source}`;
  const within = (key: string): string => (path ? `${path}.${key}` : key);
  let parts: [unknown, Shape, string][];
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) return `${path} must be a list`;
    parts = value.map((entry, k) => [entry, shape[0], `${path}[${k}]`]);
  } else {
    if (!isRecord(value)) return `${path || 'the whole'} must be an object`;
    parts = Object.entries(shape).flatMap(([field, inner]): [unknown, Shape, string][] => {
      if (field === '*') return Object.entries(value).map(([key, entry]) => [entry, inner, within(key)]);
      const key = field.replace('?', '');
      return key !== field && value[key] === undefined ? [] : [[value[key], inner, within(key)]];
    });
  }
  for (const part of parts) {
    const problem = misfit(...part);
    if (problem) return problem;
  }
  return undefined;
}
