/** The files that a worker shares with its parent. What is written to one is there in order, even after a crash. */
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';

let made = 0;

export class ScratchFile {
  private readonly path = join(tmpdir(), `lapack-check-${process.pid}-${made++}-${Date.now()}`);
  readonly descriptor: number;
  /** One whose writes go to the end of the file, wherever that is by then. */
  readonly appending: number;

  constructor(bytes = 0) {
    try {
      this.descriptor = openSync(this.path, 'wx+', 0o600);
      this.appending = openSync(this.path, 'a');
      ftruncateSync(this.descriptor, bytes);
      if (process.platform !== 'win32') rmSync(this.path);
    } catch (error) {
      throw new Refusal(`cannot write in the temporary folder ${tmpdir()} (set TMPDIR): ${(error as Error).message}`);
    }
  }

  close(): void {
    closeSync(this.descriptor);
    closeSync(this.appending);
    if (process.platform === 'win32') rmSync(this.path, { force: true });
  }
}

/** Of what a library prints in one request, twice this is kept whole. A loop that prints must not fill the disk. */
const KEPT_BYTES = 2 ** 24;

/** A worker's standard output and standard error. */
export class Transcript extends ScratchFile {
  private beginning = '';

  private read(start: number, length: number): string {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString('utf8', 0, readSync(this.descriptor, bytes, 0, length, start));
  }

  private keepBeginning(): void {
    this.beginning ||= `${this.read(0, KEPT_BYTES)}\n[lapack-check has left output out here]\n`;
  }

  /** To be called now and then while the worker runs. */
  limit(): void {
    if (fstatSync(this.descriptor).size <= 2 * KEPT_BYTES) return;
    this.keepBeginning();
    ftruncateSync(this.descriptor, 0);
  }

  /** What has been printed since the last time. */
  take(): string {
    const { size } = fstatSync(this.descriptor);
    const start = size > 2 * KEPT_BYTES ? size - KEPT_BYTES : 0;
    if (start > 0) this.keepBeginning();
    const text = this.beginning + (size > 0 ? this.read(start, size - start) : '');
    this.beginning = '';
    if (size > 0) ftruncateSync(this.descriptor, 0);
    return text;
  }
}
