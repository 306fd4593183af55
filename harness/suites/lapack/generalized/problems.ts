/** The pencils that these suites share. */
import { Spectrum } from '../../../../checks/generalized/spectrum.ts';
import { hessenbergTriangular, withTriangularB } from '../../../../checks/reference/qz.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { type Pencil, storedPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { borderOf, type PencilType, pencilTypes, rotated } from '../../../../matgen/types/generalized/pencils.ts';
import { schurPencilTypes } from '../../../../matgen/types/generalized/schur-pencils.ts';
import { laror } from '../../../../matgen/unitary.ts';
import {
  endsAndMiddle,
  needs,
  orders,
  type PerLevel,
  type Settings,
  sweep,
  tuning,
  tunings,
  typesOf,
} from '../../../kit/index.ts';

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
  lazy(() => {
    const u = laror('L', Matrix.identity(n), random);
    // One Newton step, so that its own rounding errors take little from a small order's allowance.
    return u.scaled(1.5).addProduct(-0.5, u, u.adjoint().times(u)).rounded(random.precision);
  });

/** Reference LAPACK starts the multishift QZ and early deflation at order 75. */
const pencilOrders: PerLevel<number> = {
  quick: [0, 1, 6],
  standard: [0, 1, 2, 3, 5, 10, 20, 33, 67, 83, 131],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 10, 16, 20, 33, 67, 83, 131, 161],
};

/** Types by how much they tell. The larger the order, the fewer of them run. */
const telling = [
  'random',
  'half-infinite',
  'bordered',
  'dense-counting-large-small',
  'dense-logarithmic',
  'cyclic',
  'reducible',
  'badly-scaled',
  'singular',
];

function isWorthRunning(n: number, { name, scaled }: PencilType, { level }: Settings): boolean {
  const among = (count: number): boolean => telling.slice(0, count).includes(name);
  if (scaled) return n === 5 || (n === 2 && level === 'stress');
  if (n === 0) return among(1);
  if (level === 'quick') return among(n === 1 ? 1 : telling.length);
  if (level === 'stress') return n <= 33 || among(n > 131 ? 1 : n > 83 ? 3 : 6);
  return n <= 20 || (n === 83 ? name === 'half-infinite' : among(n <= 33 ? 7 : 1));
}

/** Small enough to bring the blocked reduction and the multishift QZ down to order 16. */
const smallBlocks = tuning({ nb: 3, nbmin: 2, nx: 1, nmin: 12, nwin: 5, nibble: 50, nshifts: 4, acc22: 2 });

const FIRST_DENSE = 16;

/** From the subnormal numbers to near overflow, and either side of where the drivers begin to scale. */
function powers({ safeMin, ulp }: Precision): number[] {
  const [top, digits] = [-Math.log2(safeMin), -Math.log2(ulp)];
  const spread = Array.from({ length: 24 }, (_, k) => Math.round(((top - 3) * (2 * k - 23)) / 23));
  const edges = [top / 2 - digits, top / 2, top - digits].flatMap((edge) => [edge - 1, edge + 2, -edge + 1, -edge - 2]);
  return [...new Set([...spread, ...edges, -top - 2, -top - (digits >> 1)])];
}

/** One of those powers, at which every driver has to scale. */
const mustScale = ({ safeMin, ulp }: Precision): number => Math.log2(ulp / safeMin) - 1;

const chosenByUser = ({ sizes, types }: Settings): boolean => Boolean(sizes || types);

function pencilsOf(disc: boolean) {
  return sweep({ n: orders('n', pencilOrders), type: typesOf(pencilTypes) })
    .limit(({ n, type }, settings) => chosenByUser(settings) || isWorthRunning(n, pencilTypes[type - 1], settings))
    .and({
      power: ({ type }, { precision }): number[] => (pencilTypes[type - 1].scaled ? powers(precision) : [0]),
      tuning: (known, settings) =>
        tunings({ quick: known.n === 20 && known.type >= FIRST_DENSE ? ['', smallBlocks] : [''] })(known, settings),
    })
    .limit(
      ({ power }, { level, types, precision }) =>
        level === 'stress' || types !== undefined || power === 0 || Math.abs(power) === mustScale(precision),
    )
    .adopting([needs.square], () => ({ type: FIRST_DENSE, power: 0 }), [])
    .generate(({ n, type, power, random, precision, adopted, adoptedB }) => {
      const { name, make, bordered } = pencilTypes[type - 1];
      const pencil = adopted && adoptedB ? { a: adopted, b: adoptedB } : make({ n, disc, power }, random);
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
  standard: [0, 1, 2, 3, 5, 9, 37, 70],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 20, 37, 70, 131],
};

/** Generalized Schur forms, each with a dense pencil that is equivalent to it. */
export const forms = sweep({ n: orders('n', formOrders), type: typesOf(schurPencilTypes) })
  .limit(({ n, type }, settings) => {
    if (type === 1 || chosenByUser(settings)) return true;
    if (settings.level === 'stress' || !schurPencilTypes[type - 1].scaled)
      return n > 1 && n <= 20 && settings.level !== 'quick';
    return n === 2 || n === 5;
  })
  .generate(({ n, type, random, precision }) => {
    const form = schurPencilTypes[type - 1].make({ n }, random);
    const dense = pencilProblem(rotated(form, random), precision);
    return { ...pencilProblem(form, precision), dense, unitary: lazyUnitary(n, random) };
  });

/** Whether every option is worth trying at this order: at a few small ones, or at more under stress. */
export const triesEveryOption = ({ n }: { n: number }, { sizes, level }: Settings): boolean =>
  sizes !== undefined || (level === 'stress' ? n <= 10 || n === 83 : n <= 1 || (n >= 5 && n <= 7));

/** Both of two factors or sets of vectors, one, or none. */
export const bothOrFewer = ['VV', 'NV', 'VN', 'NN'] as const;
export type Jobs = (typeof bothOrFewer)[number];

/** Keeps the cases that want both Q and Z, and the others where every option is tried. */
export const mostlyBoth = (known: { n: number; want: string }, settings: Settings): boolean =>
  known.want === 'VV' || triesEveryOption(known, settings);

/** Every row at small orders, and otherwise the ends and the middle. */
export function someRows({ n }: { n: number }, { level }: Settings): number[] {
  if (n <= { quick: 2, standard: 5, stress: 8 }[level]) return span(1, n);
  return endsAndMiddle(n);
}
