/** The generalized QR and RQ factorizations: A = Q R with B = Q T Z, and A = R Q with B = Z T Q. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { reflectorProduct, triangularFactor } from '../../../../checks/qr/reflectors.ts';
import { equivalenceResidual } from '../../../../checks/svd/svd.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { pairTypes } from '../../../../matgen/types/pairs/pairs.ts';
import { type Call, type Expect, orders, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { orgqr, orgrq } from '../qr/classic.signatures.ts';
import { ggqrf, ggrqf } from './pairs.signatures.ts';
import { affordable, isLarge } from './problems.ts';

const pairs = (path: 'GQR' | 'GRQ') =>
  sweep({
    m: orders('m', { quick: [0, 2, 7], standard: [0, 1, 3, 10, 139] }),
    p: orders('p', { quick: [1, 5], standard: [0, 1, 5, 20, 135] }),
    n: orders('n', { quick: [0, 4], standard: [0, 1, 3, 30, 131] }),
  })
    .limit((shape, { sizes }) => !isLarge(shape) || Math.min(shape.m, shape.p, shape.n) > 100 || sizes !== undefined)
    .and({ type: typesOf(pairTypes) })
    .limit(affordable)
    .generate(({ m, p, n, type, random }) => pairTypes[type - 1].make({ m, p, n, path }, random));

/** The square factor that these reflectors stand for. It is unitary, and the library forms the same. */
function judgedFactor(form: 'QR' | 'RQ', factored: Matrix, tau: Matrix, expect: Expect, call: Call): Matrix {
  const q = reflectorProduct(form, factored, tau);
  const [order, k] = [q.rows, tau.size];
  expect.ratio(`|I − Qᴴ Q| / (n ulp), for the ${form} factor`, orthogonality(q));
  const a = Matrix.zeros(order, order, q.complex);
  if (form === 'QR') a.setBlock(0, 0, factored.columns(0, k));
  else a.setBlock(order - k, 0, factored.block(factored.rows - k, 0, k, order));
  const formed = call(form === 'QR' ? orgqr : orgrq, { a, tau });
  formed.expect.ratio('|Q − ∏ Hᵢ| / (|Q| n ulp)', difference(q, formed.a, order));
  return q;
}

const qr = pairs('GQR').test([ggqrf, orgqr, orgrq], ({ a, b, m, n, call }) => {
  const { a: r, taua, b: t, taub, expect } = call(ggqrf, { a, b, m, n });
  const q = judgedFactor('QR', r, taua, expect, call);
  const z = judgedFactor('RQ', t, taub, expect, call);
  const [ofA, ofB] = [triangularFactor('QR', r), triangularFactor('RQ', t)];
  expect.ratio('|Qᴴ A − R| / (|A| max(m, n) ulp)', equivalenceResidual(a, ofA, q, Matrix.identity(m)));
  expect.ratio('|Qᴴ B Zᴴ − T| / (|B| max(p, n) ulp)', equivalenceResidual(b, ofB, q, z.adjoint()));
});

const rq = pairs('GRQ').test([ggrqf, orgqr, orgrq], ({ a, b, m, call }) => {
  const { a: r, taua, b: t, taub, expect } = call(ggrqf, { a, b });
  const q = judgedFactor('RQ', r, taua, expect, call).adjoint();
  const z = judgedFactor('QR', t, taub, expect, call);
  const [ofA, ofB] = [triangularFactor('RQ', r), triangularFactor('QR', t)];
  expect.ratio('|A Qᴴ − R| / (|A| max(m, n) ulp)', equivalenceResidual(a, ofA, Matrix.identity(m), q));
  expect.ratio('|Zᴴ B Qᴴ − T| / (|B| max(p, n) ulp)', equivalenceResidual(b, ofB, z, q));
});

export const factorizations: readonly Test[] = [qr, rq];
