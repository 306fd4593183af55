/** Level 3: products of matrices. */
import { diag, nq, side, trans, uplo } from '../../signature/common.ts';
import { matrix, option, real, size } from '../../signature/index.ts';
import { alpha, beta, checking, USES_OPERANDS, USES_RESULT } from './common.signatures.ts';

const [m, n, k] = [size(), size(), size()];
const optional = true;

/** The operand that is rows × cols after the option `op` has been applied to it. */
const operand = (op: string, rows: string, cols: string) =>
  matrix(`${op} == 'N' ? ${rows} : ${cols}`, `${op} == 'N' ? ${cols} : ${rows}`).readIf(USES_OPERANDS);
const result = (rows: string) => matrix(rows, 'n').inout().readIf(USES_RESULT);

const transposes = { transa: trans, transb: trans };
const product = (rows: string) => ({ alpha, a: operand('transa', rows, 'k'), b: operand('transb', 'k', 'n'), beta });
export const gemm = checking('gemm', { ...transposes, m, n, k, ...product('m'), c: result('m') });
const halfProduct = { uplo, ...transposes, n, k, ...product('n'), c: result('n').triangle() };
export const gemmtr = checking('gemmtr', halfProduct, { optional });
/** The name that GEMMTR has in OpenBLAS, BLIS and MKL. */
export const gemmt = checking('gemmt', halfProduct, { optional });

const half = matrix(nq, nq).readIf(USES_OPERANDS);
const fromSide = (a: typeof half) => ({
  side,
  uplo,
  m,
  n,
  alpha,
  a,
  b: matrix('m', 'n').readIf(USES_OPERANDS),
  beta,
  c: result('m'),
});
export const symm = checking('symm', fromSide(half.triangle()));
export const hemm = checking('- hemm', fromSide(half.triangle().hermitian('ignored')));
export const skewsymm = checking('skewsymm -', fromSide(half.triangle('uplo', "'U'")), { optional });

const triangular = {
  side,
  uplo,
  transa: trans,
  diag,
  m,
  n,
  alpha,
  a: half.triangle('uplo', 'diag'),
  b: matrix('m', 'n').inout().readIf(USES_OPERANDS),
};
export const [trmm, trsm] = [checking('trmm', triangular), checking('trsm', triangular)];

const factor = operand('trans', 'n', 'k');
const symmetric = { uplo, trans: trans.legal("!complex || trans != 'C'"), n, k };
const hermitian = { uplo, trans: option('NC'), n, k };
const c = result('n').triangle();
export const syrk = checking('syrk', { ...symmetric, alpha, a: factor, beta, c });
export const syr2k = checking('syr2k', { ...symmetric, alpha, a: factor, b: factor, beta, c });
export const herk = checking('- herk', {
  ...hermitian,
  alpha: real(),
  a: factor,
  beta: real(),
  c: c.hermitian('ignored'),
});
export const her2k = checking('- her2k', {
  ...hermitian,
  alpha,
  a: factor,
  b: factor,
  beta: real(),
  c: c.hermitian('ignored'),
});
export const skewsyr2k = checking(
  'skewsyr2k -',
  { ...symmetric, alpha, a: factor, b: factor, beta, c: c.triangle('uplo', "'U'") },
  { optional },
);
