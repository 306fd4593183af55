/** What the C interfaces share: the layout argument, and matrices that are stored by rows. */
import { ALL } from '../../matgen/matrix/matrix.ts';
import type { Layout, Slot } from './abi.ts';
import { Argument, type Spec } from './argument.ts';
import type { Parameter } from './routine.ts';
import type { Arguments, Signature } from './signature.ts';

export const layouts: readonly Layout[] = ['col', 'row'];

export const layoutSlot = (layout: Layout): Slot => ({
  by: 'constant',
  value: layout === 'row' ? 101 : 102,
  declaration: 'int layout',
  illegal: 103,
});

export const isScalarInput = ({ role, spec }: Parameter): boolean =>
  role === 'leading' || role === 'length' || (role === 'value' && spec.write === false);

export const isMatrix = ({ storage }: Spec): boolean =>
  storage === 'full' || storage === 'band' || storage === 'packed';

export const hasMatrix = ({ args }: Signature): boolean => Object.values(args).some(({ spec }) => isMatrix(spec));

/** The arguments with these changes to their specs. Those for which `change` gives null are left out. */
export const changed = (args: Arguments, change: (spec: Spec, key: string) => Partial<Spec> | null): Arguments =>
  Object.fromEntries(
    Object.entries(args).flatMap(([key, { spec }]) => {
      const more = change(spec, key);
      return more ? [[key, new Argument({ ...spec, ...more })]] : [];
    }),
  );

/** A matrix as the transpose of one by columns. Its leading dimension spans a row, and no longer limits how many there are. */
export const transposed = ({ storage, rows, cols }: Spec): Partial<Spec> => ({
  byRows: true,
  ...(storage === 'full' && {
    leading: `max(1, ${cols})`,
    rows: typeof rows === 'string' ? rows.replace(/\bld\w+/g, String(ALL)) : rows,
  }),
});
