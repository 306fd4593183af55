/** CBLAS: the BLAS with a layout, enumerations for letters, and scalars by value. */
import type { Abi, Layout, Slot } from './abi.ts';
import { changed, hasMatrix, isMatrix, isScalarInput, layoutSlot, transposed } from './by-rows.ts';

const TRANSPOSES = { N: 111, T: 112, C: 113 };
const ENUMS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  trans: TRANSPOSES,
  transa: TRANSPOSES,
  transb: TRANSPOSES,
  uplo: { U: 121, L: 122 },
  diag: { N: 131, U: 132 },
  side: { L: 141, R: 142 },
};

export const cblas = (layout: Layout): Abi => ({
  name: 'cblas',
  layout,
  nameOf: (name, { args }) =>
    `cblas_${name}${args.returns?.spec.element === 'scalar' && /^[cz]/.test(name) ? '_sub' : ''}`,
  argumentsOf(signature) {
    if (!signature.blas || signature.helper) return undefined;
    if (layout === 'col') return signature.args;
    return hasMatrix(signature)
      ? changed(signature.args, (spec) => (isMatrix(spec) ? transposed(spec) : {}))
      : undefined;
  },
  slotsOf: ({ signature, parameters, returns }) => [
    ...(hasMatrix(signature) ? [layoutSlot(layout)] : []),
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
