/** CBLAS and LAPACKE, each in both layouts. */
import { type Abi, fortran, type Layout, type Slot } from './abi.ts';
import type { Spec } from './argument.ts';
import { inBothForms, inWorkFormOnly } from './lapacke-families.ts';
import type { Parameter } from './routine.ts';
import type { Signature } from './signature.ts';

const layouts: readonly Layout[] = ['col', 'row'];

const layoutSlot = (layout: Layout): Slot => ({
  by: 'constant',
  value: layout === 'row' ? 101 : 102,
  declaration: 'int layout',
});

const isScalarInput = ({ role, spec }: Parameter): boolean =>
  role === 'leading' || role === 'length' || (role === 'value' && spec.write === false);

const specsOf = ({ args }: Signature): Spec[] => Object.values(args).map(({ spec }) => spec);

const takesLayout = (signature: Signature): boolean =>
  specsOf(signature).some(({ storage }) => storage === 'full' || storage === 'band' || storage === 'packed');

const TRANSPOSES = { N: 111, T: 112, C: 113 };
const ENUMS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  trans: TRANSPOSES,
  transa: TRANSPOSES,
  transb: TRANSPOSES,
  uplo: { U: 121, L: 122 },
  diag: { N: 131, U: 132 },
  side: { L: 141, R: 142 },
};

const cblas = (layout: Layout): Abi => ({
  name: 'cblas',
  layout,
  nameOf: (name, { args }) =>
    `cblas_${name}${args.returns?.spec.element === 'scalar' && /^[cz]/.test(name) ? '_sub' : ''}`,
  argumentsOf: (signature) =>
    signature.blas && (layout === 'col' || takesLayout(signature)) ? signature.args : undefined,
  slotsOf: ({ signature, parameters, returns }) => [
    ...(takesLayout(signature) ? [layoutSlot(layout)] : []),
    ...parameters.map(
      (parameter): Slot =>
        isScalarInput(parameter) && parameter.width === 1
          ? { by: 'value', parameter, codes: ENUMS[parameter.name] }
          : { by: 'address', parameter },
    ),
    ...(returns?.width === 2 ? [{ by: 'result' } as const] : []),
  ],
  reportsBy: 'xerbla',
  firstIndex: 0,
});

const isWorkspace = ({ form, read, returned }: Spec): boolean => form === 'array' && read === false && !returned;

/** By rows, LAPACKE transposes the array that holds a band or an RFP matrix, and not the matrix. */
const hasOwnRowStorage = (signature: Signature): boolean =>
  'transr' in signature.args || specsOf(signature).some(({ storage }) => storage === 'band');

const lapacke = (layout: Layout, withWork: boolean): Abi => ({
  name: withWork ? 'lapacke_work' : 'lapacke',
  layout,
  nameOf: (name) => `LAPACKE_${name}${withWork ? '_work' : ''}`,
  argumentsOf(signature) {
    const { names } = signature;
    const family = names.d ?? names.z ?? names.s ?? '';
    if (!inBothForms.has(family) && !(withWork && inWorkFormOnly.has(family))) return undefined;
    if (layout === 'row' && (!takesLayout(signature) || hasOwnRowStorage(signature))) return undefined;
    return withWork
      ? signature.args
      : Object.fromEntries(Object.entries(signature.args).filter(([, { spec }]) => !isWorkspace(spec)));
  },
  slotsOf: ({ signature, parameters }) => [
    ...(takesLayout(signature) || 'transr' in signature.args ? [layoutSlot(layout)] : []),
    ...parameters
      .filter(({ role }) => role !== 'info')
      .map((parameter): Slot => ({ by: isScalarInput(parameter) ? 'value' : 'address', parameter })),
  ],
  reportsBy: 'returned',
  firstIndex: 1,
});

export const cInterfaces: readonly Abi[] = [
  ...layouts.map(cblas),
  ...[false, true].flatMap((withWork) => layouts.map((layout) => lapacke(layout, withWork))),
];

/** How a job names its C interface. */
export const keyOfAbi = (abi: Abi): string | undefined => (abi === fortran ? undefined : `${abi.name} ${abi.layout}`);

export const abiWithKey = (key: string | undefined): Abi => cInterfaces.find((abi) => keyOfAbi(abi) === key) ?? fortran;

export const isCName = (name: string): boolean => /^(cblas|LAPACKE)_/.test(name);
