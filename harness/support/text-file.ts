/** A user's text file, however it was saved. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { pause, withFile } from './files.ts';

export const MOST_BYTES = 64e6;

function readLimited(descriptor: number, name: string): Buffer {
  const refuse = (): never => {
    throw new Refusal(`${name} is over the limit of 64 MB for an input file`);
  };
  if (fstatSync(descriptor).size > MOST_BYTES) refuse();
  const chunks: Buffer[] = [];
  for (let total = 0; ; ) {
    const chunk = Buffer.allocUnsafe(1 << 18);
    const count = readWaiting(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    total += count;
    if (total > MOST_BYTES) refuse();
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
}

/** Standard input may have been left non-blocking by the process that shares it. */
function readWaiting(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      pause(10);
    }
  }
}

/** UTF-8, or UTF-16 with or without its mark. Bytes of another code page can only be in comments, and do no harm. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  const text = new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8').decode(bytes);
  // Files that were joined with cat keep their marks, and DOS ends a file with Ctrl-Z.
  return text.replace(/\r\n?/g, '\n').replaceAll('\ufeff', '').replaceAll('\x1a', '');
}

/** '-' is standard input. */
export function readBytes(path: string): Buffer {
  return withFile('read', path, () => {
    const descriptor = path === '-' ? 0 : openSync(path, 'r');
    try {
      return readLimited(descriptor, path === '-' ? 'standard input' : path);
    } finally {
      if (descriptor !== 0) closeSync(descriptor);
    }
  });
}

export const readText = (path: string): string => decode(readBytes(path));
