/** Reading and writing the user's files, with errors that name the cause. */
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Refusal } from '../../matgen/matrix/refusal.ts';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'part of its path is not a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Does something with a file, and turns a failure of the system into a Refusal: "cannot read x: …". */
export function withFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new Refusal(`cannot ${verb} ${path}: ${causes[code] ?? message}`);
  }
}

/** Makes the file's folder and sees that it can be written, so that a long run does not end in a lost report. */
export function prepareToWrite(path: string): void {
  withFile('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Refusal(`cannot write ${path}: it is a folder`);
    mkdirSync(dirname(path), { recursive: true });
    accessSync(existing && !existing.isFile() ? path : dirname(path), constants.W_OK);
  });
}

/** Sees that files could be written in this folder, without making it. */
export function checkFolder(folder: string): void {
  withFile('write', folder, () => {
    let nearest = resolve(folder);
    while (!existsSync(nearest)) nearest = dirname(nearest);
    if (!statSync(nearest).isDirectory()) throw new Refusal(`cannot write in ${folder}: ${nearest} is not a folder`);
    accessSync(nearest, constants.W_OK);
  });
}

/** Afterwards the file holds either what it held before or all of the text. A device or a pipe is simply written to. */
export function writeAtomically(path: string, text: string): void {
  prepareToWrite(path);
  withFile('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && (!existing.isFile() || path.startsWith('/dev/'))) return writeFileSync(path, text, { flag: 'a' });
    const file = existing ? realpathSync(path) : path;
    const draft = `${file}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, text, { mode: existing?.mode });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** Blocks the thread, for file operations that must be tried again. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
