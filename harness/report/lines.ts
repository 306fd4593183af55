/** Text from anywhere, fitted into the lines of a terminal. */
import { grouped, printable } from '../support/text.ts';

export const WIDTH = 120;

export function clipped(text: string, width = WIDTH): string {
  const shown = printable(text);
  return shown.length <= width ? shown : `${shown.slice(0, width - 1).replace(/\p{Cs}$/u, '')}…`;
}

/** In at most `most` lines, the last of which is cut short if need be. Lines after the first begin with `indent`. */
export function wrapped(text: string, most = Infinity, indent = '  '): string[] {
  const lines: string[] = [];
  let rest = printable(text);
  while (rest.length > WIDTH && lines.length + 1 < most) {
    const space = rest.lastIndexOf(' ', WIDTH);
    const end = space > WIDTH / 2 ? space : WIDTH;
    lines.push(rest.slice(0, end));
    rest = indent + rest.slice(end).trimStart();
  }
  return [...lines, clipped(rest)];
}

/** As many names as fit in `most` lines after `head`, and the count of the others. */
export function listed(head: string, names: readonly string[], most: number, indent = '  '): string[] {
  const withFirst = (count: number): string[] => {
    const others = count < names.length ? [`and ${grouped(names.length - count)} more`] : [];
    return wrapped([head, ...names.slice(0, count), ...others].join(' '), Infinity, indent);
  };
  // Start from the last name that could fit.
  let [count, length] = [0, head.length];
  while (count < names.length && length < most * WIDTH) length += names[count++].length + 1;
  while (count > 0 && withFirst(count).length > most) count--;
  return withFirst(count).slice(0, most);
}

/** A program's output, line by line. Its tabs stay, and its other control characters are spelled out. */
export const linesOf = (output: string): string[] =>
  output
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((line) => line.split('\t').map(printable).join('\t'));

export type Block = readonly string[];

/** The lines of the blocks, with an empty one between each two. */
export const spaced = (blocks: readonly Block[]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, k) => (k > 0 ? ['', ...block] : block));
