/* A matrix product as a kernel author might write it, with four bugs that a macro switches on. */
#include <ctype.h>
#include <stddef.h>

#ifndef INTEGER
#define INTEGER int
#endif

#ifdef FLOAT_BUG
typedef float accumulator;
#else
typedef double accumulator;
#endif

/* A tile of C is summed in registers, over one panel of the inner dimension at a time. */
enum { ROWS = 12, COLUMNS = 4, PANEL = 256 };

void xerbla_(const char *name, const INTEGER *position, size_t length);

/* Entry (i, j) of an operand is at[i * down + j * across]. */
typedef struct {
  const double *at;
  ptrdiff_t down, across;
} operand;

static operand operand_of(char trans, const double *at, ptrdiff_t ld) {
  return trans == 'N' ? (operand){at, 1, ld} : (operand){at, ld, 1};
}

static operand from(operand x, ptrdiff_t i, ptrdiff_t j) {
  x.at += i * x.down + j * x.across;
  return x;
}

static int least(ptrdiff_t left, int most) { return left < most ? left : most; }

static void add_tile(int rows, int columns, int depth, double alpha, operand a, operand b, double *c, ptrdiff_t ldc) {
  accumulator sum[COLUMNS][ROWS] = {{0}};
  for (int l = 0; l < depth; l++)
    for (int j = 0; j < columns; j++)
      for (int i = 0; i < rows; i++) sum[j][i] += *from(a, i, l).at * *from(b, l, j).at;
#ifdef TILE_BUG
  if (rows == 11 && columns == 3) rows--;
#endif
  for (int j = 0; j < columns; j++)
    for (int i = 0; i < rows; i++) c[i + j * ldc] += alpha * sum[j][i];
}

static void scale(ptrdiff_t m, ptrdiff_t n, double beta, double *c, ptrdiff_t ldc) {
  for (ptrdiff_t j = 0; j < n; j++)
    for (ptrdiff_t i = 0; i < m; i++) {
#ifdef BETA_BUG
      c[i + j * ldc] *= beta;
#else
      c[i + j * ldc] = beta == 0 ? 0 : beta * c[i + j * ldc];
#endif
    }
}

static int is_trans(char letter) { return letter == 'N' || letter == 'T' || letter == 'C'; }
static int holds(ptrdiff_t ld, ptrdiff_t rows) { return ld >= rows && ld >= 1; }

void dgemm_(const char *transa, const char *transb, const INTEGER *m, const INTEGER *n, const INTEGER *k,
            const double *alpha, const double *a, const INTEGER *lda, const double *b, const INTEGER *ldb,
            const double *beta, double *c, const INTEGER *ldc) {
  char ta = toupper(*transa), tb = toupper(*transb);
  INTEGER wrong = !is_trans(ta) ? 1 : !is_trans(tb) ? 2 : *m < 0 ? 3 : *n < 0 ? 4 : *k < 0 ? 5
                : !holds(*lda, ta == 'N' ? *m : *k) ? 8 : !holds(*ldb, tb == 'N' ? *k : *n) ? 10
                : !holds(*ldc, *m) ? 13 : 0;
  if (wrong) {
    xerbla_("DGEMM", &wrong, 5);
    return;
  }
  scale(*m, *n, *beta, c, *ldc);
  if (*alpha == 0) return;
  operand left = operand_of(ta, a, *lda), right = operand_of(tb, b, *ldb);
  for (ptrdiff_t l = 0; l < *k; l += PANEL)
    for (ptrdiff_t j = 0; j < *n; j += COLUMNS)
      for (ptrdiff_t i = 0; i < *m; i += ROWS) {
#ifdef PANEL_BUG
        operand panel = from(right, 0, j);
#else
        operand panel = from(right, l, j);
#endif
        add_tile(least(*m - i, ROWS), least(*n - j, COLUMNS), least(*k - l, PANEL), *alpha, from(left, i, l), panel,
                 c + i + j * *ldc, *ldc);
      }
}
