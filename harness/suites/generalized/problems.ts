/** The pencils that these suites share. */
import { Spectrum } from '../../../checks/pencil/spectrum.ts';
import { hessenbergTriangular, withTriangularB } from '../../../checks/reference/qz.ts';
import { lazy } from '../../../matgen/arena.ts';
import { Matrix } from '../../../matgen/matrix.ts';
import { type Pencil, storedPencil } from '../../../matgen/pencil.ts';
import { borderOf, pencilTypes, rotated } from '../../../matgen/pencil-types.ts';
import type { Precision } from '../../../matgen/precision.ts';
import type { Random } from '../../../matgen/random.ts';
import { schurTypes } from '../../../matgen/schur-pencils.ts';
import { laror } from '../../../matgen/unitary.ts';
import { orders, type PerLevel, type Settings, sweep, tuning, tunings, typesOf } from '../../suite/index.ts';

/** A pencil, and its eigenvalues by our own arithmetic. */
export interface PencilProblem extends Pencil {
  readonly spectrum: () => Spectrum;
}

export function pencilProblem(pencil: Pencil, precision: Precision): PencilProblem {
  const stored = storedPencil(pencil, precision);
  return { ...stored, spectrum: lazy(() => new Spectrum(stored)) };
}

/** A random unitary matrix, for routines that update a Q or Z which they are given. */
export const lazyUnitary = (n: number, random: Random): (() => Matrix) =>
  lazy(() => laror('L', Matrix.identity(n), random).rounded(random.precision));

/** Reference LAPACK starts the multishift QZ and early deflation at order 75. */
const pencilOrders: PerLevel<number> = {
  quick: [0, 1, 6],
  standard: [0, 1, 2, 3, 5, 6, 10, 16, 20, 33, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 10, 16, 20, 33, 67, 80, 131, 161],
};

/** The types that are worth a large order, each with the largest that it gets. */
const largestOrder: Readonly<Record<string, number>> = {
  random: Infinity,
  bordered: 131,
  'half-infinite': 131,
  'dense-logarithmic': 80,
  'dense-counting-large-small': 80,
  cyclic: 80,
};

const quickTypes = new Set([
  'singular',
  'dense-opposed',
  'dense-counting-large-small',
  'random',
  'bordered',
  'reducible',
  'badly-scaled',
]);

/** Small enough to bring the blocked reduction and the multishift QZ down to order 16. */
const smallBlocks = tuning({ nb: 3, nbmin: 2, nx: 1, nmin: 12, nwin: 4, nshifts: 4, acc22: 2 });

/** From the subnormal numbers to near overflow, and either side of where the drivers begin to scale. */
function powers({ safeMin, ulp }: Precision): number[] {
  const [top, digits] = [-Math.log2(safeMin), -Math.log2(ulp)];
  const spread = Array.from({ length: 24 }, (_, k) => Math.round(((top - 3) * (2 * k - 23)) / 23));
  const edges = [top / 2 - digits, top / 2, top - digits].flatMap((edge) => [edge - 1, edge + 2, -edge + 1, -edge - 2]);
  return [...new Set([...spread, ...edges, -top - 2, -top - (digits >> 1)])];
}

export const chosenByUser = ({ fromFile, sizes }: Settings): boolean => Boolean(fromFile || sizes);

function pencilsOf(disc: boolean) {
  return sweep({ n: orders('n', pencilOrders), type: typesOf(pencilTypes) })
    .where(({ n, type }, settings) => {
      const { name, scaled } = pencilTypes[type - 1];
      if (settings.level === 'quick' && !settings.fromFile && !settings.types)
        return n < 2 ? name === 'random' : quickTypes.has(name);
      return chosenByUser(settings) || (scaled ? n === 2 || n === 5 : n <= (largestOrder[name] ?? 33));
    })
    .and({
      power: ({ type }, { precision }): number[] => (pencilTypes[type - 1].scaled ? powers(precision) : [0]),
      tuning: (known, settings) => tunings({ quick: known.n === 20 ? ['', smallBlocks] : [''] })(known, settings),
    })
    .generate(({ n, type, power, random, precision }) => {
      const { name, make, bordered } = pencilTypes[type - 1];
      const pencil = make({ n, disc, power }, random);
      const edge = bordered ? borderOf(n) : 0;
      return {
        ...pencilProblem(pencil, precision),
        /** Whether scaling can give all rows and columns about the same size. */
        scalable: name === 'badly-scaled' || name === 'graded',
        ilo: edge + 1,
        ihi: n - edge,
        unitary: lazyUnitary(n, random),
        triangularB: lazy(() => pencilProblem(withTriangularB(pencil), precision)),
        hessenberg: lazy(() => pencilProblem(hessenbergTriangular(pencil), precision)),
      };
    });
}

export const pencils = pencilsOf(true);
export const driverPencils = pencilsOf(false);

const formOrders: PerLevel<number> = {
  quick: [1, 5],
  standard: [0, 1, 2, 3, 4, 5, 8, 13, 37, 70],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 20, 37, 70, 131],
};

/** Netlib judges these routines only through the drivers. Beside its built-in tests a few small forms do so directly. */
const formSizes = (known: unknown, settings: Settings): readonly number[] =>
  settings.fromFile && !settings.sizes ? (settings.data ? [] : [4]) : orders('n', formOrders)(known, settings);

/** Generalized Schur forms, each with a dense pencil that is equivalent to it. */
export const forms = sweep({ n: formSizes, type: typesOf(schurTypes) })
  .where(({ n, type }, settings) => type === 1 || chosenByUser(settings) || (n <= 20 && settings.level !== 'quick'))
  .generate(({ n, type, random, precision }) => {
    const form = schurTypes[type - 1].make({ n }, random);
    const dense = pencilProblem(rotated(form, random), precision);
    return { ...pencilProblem(form, precision), dense, unitary: lazyUnitary(n, random) };
  });

/** Under an input file the first of these values alone, which is netlib's, and otherwise all. */
export const beyondNetlib =
  <const V extends string | number | boolean>(values: readonly V[]) =>
  (_: unknown, { fromFile }: Settings): readonly V[] =>
    fromFile ? values.slice(0, 1) : values;

/** The same, and the first alone at large orders too, unless the user asked for those. */
export const whenSmall =
  <const V extends string | number | boolean>(values: readonly V[], most = 20) =>
  ({ n }: { n: number }, settings: Settings): readonly V[] =>
    settings.fromFile || (n > most && !settings.sizes && settings.level !== 'stress') ? values.slice(0, 1) : values;
