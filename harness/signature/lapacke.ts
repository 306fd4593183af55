/** LAPACKE: scalars by value, INFO as the result, a layout, and in the high-level form no workspace. */
import type { Abi, Layout, Slot } from './abi.ts';
import { info, integer, type Spec, vector } from './argument.ts';
import { changed, hasMatrix, isMatrix, isScalarInput, layoutSlot, transposed } from './by-rows.ts';
import { lapackeFamilies } from './lapacke-families.ts';
import { bandRows, type Parameter } from './routine.ts';
import type { Arguments, Signature } from './signature.ts';

type Changes = Readonly<Record<string, Partial<Spec> | undefined>>;

const familyOf = ({ names }: Signature): string =>
  (names.d ?? names.z ?? names.s ?? '').replace(/^LAPACKE_|_work$/g, '');

const isWorkspace = (key: string, { read, returned }: Spec): boolean =>
  /^[a-z]?work$/.test(key) || (key === 'tau' && read === false && !returned);

const excerpt = (name: string, rows: string | number): Partial<Spec> => ({
  name,
  rows,
  length: undefined,
  answers: false,
});
const pivotGrowth: Changes = { work: { ...excerpt('rpivot', 1), only: 'real' }, rwork: excerpt('rpivot', 1) };
const unconverged: Changes = { iwork: { name: 'superb' } };

/** Where a workspace holds results, the high-level form has an array for them in its place. LARFX's just keeps it. */
const RESULTS_IN_WORKSPACE: Readonly<Record<string, Changes | undefined>> = {
  dbdsvdx: unconverged,
  dgbsvx: pivotGrowth,
  dgejsv: { work: excerpt('stat', 7), rwork: excerpt('stat', 7), iwork: excerpt('istat', 3) },
  dgesvd: { work: { ...excerpt('superb', 'min(m, n) - 1'), element: 'real' } },
  dgesvdx: unconverged,
  dgesvj: { work: excerpt('stat', 6), rwork: excerpt('stat', 6) },
  dgesvx: pivotGrowth,
  dggsvd: { iwork: {} },
  dggsvd3: { iwork: {} },
  dlarfx: { work: {} },
};

/** The order of a matrix in rectangular full packed storage, from the length of its array. */
const orderOfRfp = ({ storage, rows }: Spec): string | undefined =>
  storage === 'vector' ? /^(.+)\*\(\1 \+ 1\)\/2$/.exec(String(rows))?.[1] : undefined;

/** Of a band or an RFP matrix it is the array that lies by rows, and not the matrix as in CBLAS. Workspace has no layout. */
function storedByRows(spec: Spec, key: string, args: Arguments): Partial<Spec> {
  if (isWorkspace(key, spec)) return {};
  if (spec.storage === 'band') return { storedRows: bandRows(spec), leading: `max(1, ${spec.cols})` };
  const order = 'transr' in args && orderOfRfp(spec);
  if (order) return { storedRows: `transr == 'N' ? ${order} + 1 - ${order} % 2 : ceil(${order} / 2)` };
  // TRANS is a layout too in the CSD, and nothing says what both mean together. So one value is tried: for ORBDB the
  // one that says rows, since the sense of its complex reflectors goes with that, and suites then pass transposes.
  if ('taup1' in args) return key === 'trans' ? { legal: "trans == 'T'", narrowed: true } : {};
  if (key === 'trans' && ('x11' in args || 'u1' in args)) return { legal: "trans == 'N'", narrowed: true };
  // BDSVDX's Z needs a column more than there are vectors, and suites give it more than that.
  if (key === 'z' && 'ns' in args) return { ...transposed(spec), unchecked: true };
  return isMatrix(spec) ? transposed(spec) : {};
}

/** LASWP is not told how many rows there are, so suites give their number as LDA. */
function swappingRows({ n, a, lda, ...rest }: Arguments): Arguments {
  const padded = 'max(1, n) + n % 3';
  return {
    ...changed({ n, lda }, (_, key) => (key === 'lda' ? { name: 'm', unpassed: true } : {})),
    ...changed({ a: vector(`m * (${padded})`).inout().written('m * n') }, () => ({ storedRows: 'm' })),
    row: integer().or(padded).named('lda'),
    ...rest,
  };
}

const takesLayout = (signature: Signature): boolean =>
  hasMatrix(signature) || 'transr' in signature.args || familyOf(signature) === 'dlaswp';

function argumentsOf(signature: Signature, layout: Layout, withWork: boolean): Arguments | undefined {
  const family = familyOf(signature);
  if (!lapackeFamilies.has(family) || (layout === 'row' && !takesLayout(signature))) return undefined;
  let { args } = signature;
  if (!withWork)
    args = changed(args, (spec, key) => (isWorkspace(key, spec) ? (RESULTS_IN_WORKSPACE[family]?.[key] ?? null) : {}));
  if (layout === 'row')
    args =
      family === 'dlaswp' ? swappingRows(args) : changed(args, (spec, key) => storedByRows(spec, key, signature.args));
  // Every function that has no value of its own returns a status.
  return args.info || args.returns ? args : { ...args, info: signature.xerbla ? info() : info().unchecked() };
}

/** The complex routines that move an eigenvalue take its two places by value. */
const isValue = (parameter: Parameter, complex: boolean): boolean =>
  isScalarInput(parameter) || (complex && (parameter.key === 'ifst' || parameter.key === 'ilst'));

export const lapacke = (layout: Layout, withWork: boolean): Abi => ({
  name: withWork ? 'lapacke_work' : 'lapacke',
  layout,
  nameOf: (name) => `LAPACKE_${name}${withWork ? '_work' : ''}`,
  argumentsOf: (signature) => argumentsOf(signature, layout, withWork),
  slotsOf: ({ signature, parameters, precision }) => [
    ...(takesLayout(signature) ? [layoutSlot(layout)] : []),
    ...parameters
      .filter(({ role, spec }) => role !== 'info' && !spec.unpassed)
      .map((parameter): Slot => ({ by: isValue(parameter, precision.complex) ? 'value' : 'address', parameter })),
  ],
  reportsBy: 'returned',
  firstIndex: 1,
});
