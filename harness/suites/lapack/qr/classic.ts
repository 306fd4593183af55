/** QR, RQ, LQ and QL with τ. The routines that form and apply Q get our own reflectors, so that each stands alone. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import {
  applyReflectors,
  byRows,
  type Form,
  isBackward,
  reflectorProduct,
  reflectorVectors,
  triangularFactor,
} from '../../../../checks/qr/reflectors.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { householderQr } from '../../../../matgen/matrix/householder-qr.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { qrTypes } from '../../../../matgen/types/qr/factorizations.ts';
import type { Draw, Expect, Problems, Settings, Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import * as qr from './classic.signatures.ts';
import { byColumns, type Circumstances, judgeFactors, judgeProduct, ORTHOGONAL, operands } from './judge.ts';
import { blockings, inRoom, isLarge, type Known, matrices, rooms, upright, usualShapes } from './problems.ts';

/** Blocked and unblocked. */
const families = {
  QR: { factor: [qr.geqrf, qr.geqr2, qr.geqrfp, qr.geqr2p], make: [qr.orgqr, qr.org2r], apply: [qr.ormqr, qr.orm2r] },
  QL: { factor: [qr.geqlf, qr.geql2], make: [qr.orgql, qr.org2l], apply: [qr.ormql, qr.orm2l] },
  LQ: { factor: [qr.gelqf, qr.gelq2], make: [qr.orglq, qr.orgl2], apply: [qr.ormlq, qr.orml2] },
  RQ: { factor: [qr.gerqf, qr.gerq2], make: [qr.orgrq, qr.orgr2], apply: [qr.ormrq, qr.ormr2] },
} as const;

/** How many of the reflectors make Q. */
function counts({ m, n }: Known): number[] {
  const all = Math.min(m, n);
  return [...new Set([all, 0, Math.min(1, all), all >> 1])];
}

/** With no reflector, one tuning says as much as all. */
const isTelling = (known: Known & { k: number; tuning: string }, settings: Settings): boolean =>
  isLarge(known)
    ? known.k >= Math.min(known.m, known.n) >> 1
    : known.k > 0 || known.tuning === '' || known.tuning === blockings(known, settings)[0];

/** The first `count` columns or rows of a matrix, or for the backward forms the last. */
function leading(form: Form, a: Matrix, count: number): Matrix {
  const skip = isBackward(form) ? (byRows(form) ? a.rows : a.cols) - count : 0;
  return byRows(form) ? a.block(skip, 0, count, a.cols) : a.columns(skip, skip + count);
}

/** Up to this order Q is formed whole, as netlib does, however tall A is. */
const WHOLE_ORDER = 50;

/**
 * The right results with the first k reflectors of a QR factorization, turned for this form, for all tunings and
 * routines to share. What holds no reflector when Q is to be formed starts as `filler` times the result.
 */
export function productsOf(
  form: Form,
  { m, n, random, precision }: Known & Draw,
  factorize: () => { a: Matrix; tau: Matrix },
  filler = -1e10,
) {
  const [order, other] = byRows(form) ? [n, m] : [m, n];
  const ours = lazy(() => {
    const factors = factorize();
    return { v: upright(form, factors.a.rounded(precision)), tau: factors.tau.rounded(precision) };
  });
  // Nothing else draws from the problem's stream, so this may wait.
  const drawn = lazy(() => operands(order, other, random));
  const reflectors = (k: number) => {
    const stored = lazy(() => {
      const tau = ours().tau.block(0, 0, k, 1);
      return { v: ours().v, tau: isBackward(form) ? upright('QL', tau) : tau };
    });
    const made = lazy(() => {
      const { v, tau } = stored();
      const count = k === Math.min(m, n) && order <= Math.max(WHOLE_ORDER, 4 * other) ? order : Math.min(m, n);
      const q = reflectorProduct(form, v, tau, count);
      const start = q.scaled(filler).rounded(precision);
      const skip = isBackward(form) ? count - k : 0;
      start.setBlock(byRows(form) ? skip : 0, byRows(form) ? 0 : skip, leading(form, v, k));
      return { start, tau, q };
    });
    const applied = lazy(() => {
      const { v, tau } = stored();
      const products = drawn().map((each) => ({
        ...each,
        expected: applyReflectors(form, v, tau, each.side, each.trans, each.c),
      }));
      return { v: leading(form, v, k), tau, products };
    });
    return { made, applied };
  };
  const known: ReturnType<typeof reflectors>[] = [];
  return {
    ofCount(k: number) {
      known[k] ??= reflectors(k);
      return known[k];
    },
  };
}

/** Judges a factorization with τ of `a`, and gives its triangle as QR or QL would have it. */
export function judgeStored(
  form: Form,
  problem: Circumstances,
  a: Matrix,
  result: { a: Matrix; tau: Matrix; expect: Expect },
): Matrix | undefined {
  const [factored, k] = [byColumns(form, result.a), result.tau.size];
  const turned = isBackward(form) ? 'QL' : 'QR';
  const r = triangularFactor(turned, factored).block(isBackward(form) ? factored.rows - k : 0, 0, k, factored.cols);
  const q = reflectorProduct(turned, factored, result.tau, k);
  return judgeFactors(result.expect, problem, byColumns(form, a), q, r) ? r : undefined;
}

/** The entries of a usual Householder vector are at most 1. Keeping R's diagonal positive can make them far larger. */
const hasLongVector = (factored: Matrix): boolean =>
  reflectorVectors('QR', factored, Math.min(factored.rows, factored.cols)).normMax() > 16;

function withOptions<P extends Known, D>(problems: Problems<P, D>, routine: Signature) {
  const blocked = routine.args.work.spec.length !== undefined;
  return problems.each({
    tuning: (known: Known, settings: Settings): readonly string[] => (blocked ? blockings(known, settings) : ['']),
    room: (known: Known, settings: Settings): (number | '')[] => (blocked ? rooms(known, settings) : ['']),
  });
}

export function classicTests(form: Form): Test[] {
  const problems = matrices(form, qrTypes, usualShapes, (problem) =>
    productsOf(form, problem, () => householderQr(upright(form, problem.a))),
  );
  return [
    ...families[form].factor.map((routine) =>
      withOptions(problems, routine).test(routine, (problem) => {
        const { a, room, exponent, settings, call } = problem;
        const result = call(routine, { a }, inRoom(room));
        const positive = routine === qr.geqrfp || routine === qr.geqr2p;
        const long = positive && exponent !== '' && hasLongVector(result.a);
        const edge = long ? ', scaled, with a long vector' : problem.edge;
        const diagonal = judgeStored(form, { edge, settings }, a, result)?.diagonal();
        if (!diagonal || !positive) return;
        result.expect.that(`the diagonal of R is real and not negative${edge}`, diagonal.equals(diagonal.absolute()));
      }),
    ),
    // The reflectors do not depend on the scale of A.
    ...productTests(
      form,
      problems.where(({ exponent }) => exponent === ''),
    ),
  ];
}

/** The tests of the routines that form and apply Q. */
export function productTests(form: Form, problems: Problems<Known, ReturnType<typeof productsOf>>): Test[] {
  const { make, apply } = families[form];
  return [
    ...make.map((routine) =>
      withOptions(problems, routine)
        .each({ k: counts })
        .limit(isTelling)
        .test(routine, ({ k, room, ofCount, call }) => {
          const { start, tau, q } = ofCount(k).made();
          const { a, expect } = call(routine, { a: start, tau }, inRoom(room));
          const formed = byColumns(form, a);
          expect.ratio('|Q − H₁ ⋯ Hₖ| / (|Q| m eps)', difference(q, a, formed.rows / 2));
          expect.ratio(ORTHOGONAL, orthogonality(formed, formed.rows / 2));
        }),
    ),
    ...apply.map((routine) =>
      withOptions(problems, routine)
        .each({ k: counts })
        .limit(isTelling)
        .test(routine, ({ k, room, ofCount, call }) => {
          const { v, tau, products } = ofCount(k).applied();
          for (const { side, trans, c, expected } of products) {
            const result = call(routine, { side, trans, a: v, tau, c }, inRoom(room));
            judgeProduct(result.expect, side, expected, result.c);
          }
        }),
    ),
  ];
}
