/** Level 2: a matrix and vectors. */
import { diag, trans, uplo } from '../../signature/common.ts';
import { band, bandTriangle, matrix, packed, real, size } from '../../signature/index.ts';
import { alpha, beta, checking, incx, incy, USES_OPERANDS, USES_RESULT, xOf, yOf } from './common.signatures.ts';

const [m, n, k] = [size(), size(), size()];
const optional = true;

/** Without a row or a column Y is left as it is, whatever β. */
const general = {
  x: xOf("trans == 'N' ? n : m").readIf(USES_OPERANDS),
  incx,
  beta,
  y: yOf("trans == 'N' ? m : n").inout().readIf(`${USES_RESULT} || m == 0 || n == 0`),
  incy,
};
export const gemv = checking('gemv', { trans, m, n, alpha, a: matrix('m', 'n').readIf(USES_OPERANDS), ...general });
export const gbmv = checking('gbmv', {
  trans,
  m,
  n,
  kl: size(),
  ku: size(),
  alpha,
  a: band('m', 'n', 'kl', 'ku').named('a').readIf(USES_OPERANDS),
  ...general,
});

const full = matrix('n', 'n').triangle().hermitian('ignored');
const inPackedForm = packed('n').hermitian('ignored');
const banded = bandTriangle('n', 'k').named('a').hermitian('ignored');
/** Without its diagonal, which is zero. */
const skew = matrix('n', 'n').triangle('uplo', "'U'");

const x = { x: xOf('n').readIf(USES_OPERANDS), incx };
const square = { ...x, beta, y: yOf('n').inout().readIf(USES_RESULT), incy };
export const symv = checking('symv hemv', { uplo, n, alpha, a: full.readIf(USES_OPERANDS), ...square });
export const spmv = checking('spmv hpmv', { uplo, n, alpha, a: inPackedForm.readIf(USES_OPERANDS), ...square });
export const sbmv = checking('sbmv hbmv', { uplo, n, k, alpha, a: banded.readIf(USES_OPERANDS), ...square });
export const skewsymv = checking(
  'skewsymv -',
  { uplo, n, alpha, a: skew.readIf(USES_OPERANDS), ...square },
  { optional },
);

const shape = { uplo, trans, diag, n };
const inPlace = { x: xOf('n').inout(), incx };
const triangular = { ...shape, a: matrix('n', 'n').triangle('uplo', 'diag'), ...inPlace };
const triangularPacked = { ...shape, a: packed('n', 'uplo', 'diag'), ...inPlace };
const triangularBand = { ...shape, k, a: bandTriangle('n', 'k', 'uplo', 'diag').named('a'), ...inPlace };
export const [trmv, trsv] = [checking('trmv', triangular), checking('trsv', triangular)];
export const [tpmv, tpsv] = [checking('tpmv', triangularPacked), checking('tpsv', triangularPacked)];
export const [tbmv, tbsv] = [checking('tbmv', triangularBand), checking('tbsv', triangularBand)];

const y = { y: yOf('n').readIf(USES_OPERANDS), incy };
const outer = { m, n, alpha, x: xOf('m').readIf(USES_OPERANDS), incx, ...y, a: matrix('m', 'n').inout() };
export const ger = checking('ger gerc', outer);
export const geru = checking('- geru', outer);

export const syr = checking('syr her', { uplo, n, alpha: real(), ...x, a: full.inout() });
export const spr = checking('spr hpr', { uplo, n, alpha: real(), ...x, a: inPackedForm.inout() });
export const syr2 = checking('syr2 her2', { uplo, n, alpha, ...x, ...y, a: full.inout() });
export const spr2 = checking('spr2 hpr2', { uplo, n, alpha, ...x, ...y, a: inPackedForm.inout() });
export const skewsyr2 = checking('skewsyr2 -', { uplo, n, alpha, ...x, ...y, a: skew.inout() }, { optional });
