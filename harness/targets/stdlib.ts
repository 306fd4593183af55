/** The BLAS and LAPACK packages of stdlib.js, which have a convention of their own. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { heap } from '../../matgen/matrix/arena.ts';
import type { Complex } from '../../matgen/matrix/complex.ts';
import { abiOf } from '../signature/abi.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import { floats, words } from './common/memory.ts';
import { CannotCall, type Catalog, type Entry, type Frame, type Target } from './common/target.ts';
import { reader, runScript } from './module.ts';

type Implementation = (...args: unknown[]) => unknown;
type Reals = Float32Array | Float64Array;

export interface StdlibPackage {
  readonly name: string;
  readonly version: string;
}

/** The routines with LAPACK's arguments are those under `base`. A package holds one of them, or all. */
const PACKAGE_NAME = /^@stdlib\/(?:blas|lapack)(?:[-/]base(?:[-/](\w+))?)?$/;

/** The package that this script belongs to, if it is one of those. */
export function stdlibPackageOf(file: string): StdlibPackage | undefined {
  const folder = dirname(file);
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return folder === file ? undefined : stdlibPackageOf(folder);
  const { name, version } = JSON.parse(readFileSync(manifest, 'utf8'));
  return PACKAGE_NAME.test(name) ? { name, version } : undefined;
}

const TRANSPOSES = { N: 'no-transpose', T: 'transpose', C: 'conjugate-transpose' };
const WORDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  trans: TRANSPOSES,
  transa: TRANSPOSES,
  transb: TRANSPOSES,
  uplo: { U: 'upper', L: 'lower', A: 'all', F: 'all', G: 'all' },
  diag: { N: 'non-unit', U: 'unit' },
  side: { L: 'left', R: 'right' },
};

/** Its indices count from 0. */
const INDICES = ['ipiv', 'k1', 'k2'];
const RETURNS_INDEX = /^(i.amax|ila.l[cr])$/;

/** Where the BLAS does nothing for an increment below 1, stdlib documents that it goes backwards or stands still. */
const TAKES_ANY_STRIDE = /(scal|asum|amax)$/;

/** What stdlib's routines use of its Complex64Array and Complex128Array. */
const complexArray = (parts: Reals): object => ({
  buffer: parts.buffer,
  byteOffset: parts.byteOffset,
  byteLength: parts.byteLength,
  BYTES_PER_ELEMENT: 2 * parts.BYTES_PER_ELEMENT,
  length: parts.length >> 1,
  get: (k: number): Complex => ({ re: parts[2 * k], im: parts[2 * k + 1] }),
  set({ re, im }: Complex, k = 0) {
    parts[2 * k] = re;
    parts[2 * k + 1] = im;
  },
});

const isWrittenScalar = ({ role, spec }: Parameter): boolean => role === 'value' && spec.write !== false;

function argumentOf(parameter: Parameter): (frame: Frame) => unknown {
  const { name, role, machine, width, spec } = parameter;
  const read = reader(parameter);
  if (width === 2 && role === 'array') return (frame) => complexArray(read(frame) as Reals);
  if (width === 2) return (frame) => ({ re: (read(frame) as Reals)[0], im: (read(frame) as Reals)[1] });
  if (isWrittenScalar(parameter)) return spec.read === false ? read : (frame) => (read(frame) as Reals)[0];
  if (machine === 'character') return (frame) => WORDS[name]?.[String(read(frame)).toUpperCase()] ?? read(frame);
  return role === 'value' && INDICES.includes(name) ? (frame) => Number(read(frame)) - 1 : read;
}

const takesOrder = ({ parameters }: Routine): boolean =>
  parameters.some(({ name, spec }) => name.startsWith('ld') || spec.storage === 'packed');

/** The parameters that the function takes after the order, or undefined if its length shows that it has other ones. */
function parametersOf(routine: Routine, { length }: Implementation): Parameter[] | undefined {
  const all = routine.parameters.filter(({ role, spec }) => role !== 'info' && !spec.unpassed);
  // Scalars that are only written may come back as the function's value.
  const inputs = all.filter((parameter) => !isWrittenScalar(parameter) || parameter.spec.read !== false);
  return [all, inputs].find((list) => list.length + Number(takesOrder(routine)) === length);
}

function shiftIndices(arrays: readonly Parameter[], { places }: Frame, by: number): void {
  for (const { index } of arrays) {
    const { word, length } = places[index];
    for (let k = word; k < word + length; k++) words[k] += by;
  }
}

function bind(name: string, implementation: Implementation, routine: Routine): Entry {
  const { parameters, returns, signature } = routine;
  const readers = (parametersOf(routine, implementation) ?? []).map(argumentOf);
  const order = takesOrder(routine) ? [abiOf(signature).layout === 'row' ? 'row-major' : 'column-major'] : [];
  const info = parameters.find(({ role }) => role === 'info');
  const indices = parameters.filter((own) => own.role === 'array' && INDICES.includes(own.name));
  const written = parameters.filter(isWrittenScalar);
  const stride = TAKES_ANY_STRIDE.test(name) ? parameters.find((own) => own.name === 'incx') : undefined;
  return (frame) => {
    const { places } = frame;
    if (stride && words[places[stride.index].word] < 1) throw new CannotCall();
    const args = [...order, ...readers.map((read) => read(frame))];
    shiftIndices(indices, frame, -1);
    const value = runScript(() => implementation(...args));
    shiftIndices(indices, frame, 1);
    // A routine that cannot fail returns one of its arrays.
    if (info) words[places[info.index].word] = typeof value === 'number' ? value : 0;
    if (ArrayBuffer.isView(value) && !args.includes(value)) {
      for (const [k, { index, machine }] of written.entries()) {
        if (machine === 'f32') floats[places[index].word] = (value as Reals)[k];
        else heap[places[index].word / 2] = (value as Reals)[k];
      }
    }
    if (!returns) return undefined;
    return returns.width === 2 ? (value as Complex) : Number(value) + Number(RETURNS_INDEX.test(name));
  };
}

export function stdlibTarget(
  exported: unknown,
  { name, version }: StdlibPackage,
  file: string,
  catalog: Catalog,
): Target {
  const single = PACKAGE_NAME.exec(name)?.[1];
  const namespace = exported as Record<string, unknown>;
  const functions = (single ? { [single]: exported } : (namespace.base ?? namespace)) as Record<string, unknown>;
  const found = new Map<string, [name: string, implementation: Implementation]>();
  for (const own of catalog.routineNames.filter((known) => typeof functions[known] === 'function')) {
    const implementation = functions[own] as Implementation;
    // Storage by rows is a matter of the C interfaces, so a routine with an order also goes by its C name.
    for (const alias of [own, `cblas_${own}`, `LAPACKE_${own}_work`]) {
      const routine = catalog.routineNamed(alias);
      if (routine && (alias === own || takesOrder(routine)) && parametersOf(routine, implementation))
        found.set(alias, [own, implementation]);
    }
  }
  return {
    library: {
      // The package's version is no version of LAPACK.
      name: version === '0.0.0' ? name : `${name} ${version}`,
      version: 'unknown',
      integerBits: 32,
      kind: 'module',
      files: [file],
      withC: [...found.keys()],
    },
    has: (routine) => found.has(routine),
    bind: (routine) => bind(...(found.get(routine.name) as [string, Implementation]), routine),
    takeComplaint: () => undefined,
  };
}
