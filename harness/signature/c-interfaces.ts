/** CBLAS and LAPACKE, each in both layouts. */
import { type Abi, fortran } from './abi.ts';
import { layouts } from './by-rows.ts';
import { cblas } from './cblas.ts';
import { lapacke } from './lapacke.ts';

export const cInterfaces: readonly Abi[] = [
  ...layouts.map(cblas),
  ...[false, true].flatMap((withWork) => layouts.map((layout) => lapacke(layout, withWork))),
];

/** How a job names its C interface. */
export const keyOfAbi = (abi: Abi): string | undefined => (abi === fortran ? undefined : `${abi.name} ${abi.layout}`);

export const abiWithKey = (key: string | undefined): Abi => cInterfaces.find((abi) => keyOfAbi(abi) === key) ?? fortran;

export const isCName = (name: string): boolean => /^(cblas|LAPACKE)_/.test(name);

/** A C name has no Fortran underscore. */
export const cSymbol = (name: string, prefix = '', suffix = ''): string =>
  prefix + name + suffix.replace(/^_+$|^_(?=64_)/, '');
