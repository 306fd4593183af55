/** Calls into C, through koffi. */
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

export const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');

// Some LAPACK routines keep large arrays on the stack, which is koffi's own during a call.
koffi.config({ ...koffi.config(), sync_stack_size: 16 * 2 ** 20 });

type Native = (...args: unknown[]) => number | bigint;

/** Gives a function by its prototype, if the library has it. */
export type Functions = (prototype: string) => Native | undefined;

/** The functions of one of the system's libraries, or with null those that the process has already. */
export function functionsOf(library: string | null): Functions {
  const declared = new Map<string, Native | undefined>();
  return (prototype) => {
    if (!declared.has(prototype)) {
      try {
        declared.set(prototype, koffi.load(library).func(prototype));
      } catch {
        declared.set(prototype, undefined);
      }
    }
    return declared.get(prototype);
  };
}
