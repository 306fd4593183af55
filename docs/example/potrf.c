/* A Cholesky factorization as a kernel author might write it, with two bugs that a macro switches on. */
#include <ctype.h>
#include <math.h>
#include <stddef.h>

void xerbla_(const char *name, const int *position, size_t length);

/* The dot product of two strided vectors, unrolled by eight. */
static double dot(int count, const double *x, const double *y, ptrdiff_t step) {
  double sum = 0;
  int k = 0;
  for (; k + 8 <= count; k += 8)
    for (int lane = 0; lane < 8; lane++) sum += x[(k + lane) * step] * y[(k + lane) * step];
#ifdef TAIL_BUG
  if (k > 0 && k < count) k++;
#endif
  for (; k < count; k++) sum += x[k * step] * y[k * step];
  return sum;
}

void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t uplo_length) {
  (void)uplo_length;
  int upper = toupper(*uplo) == 'U';
  int wrong = !upper && toupper(*uplo) != 'L' ? 1 : *n < 0 ? 2 : *lda < *n || *lda < 1 ? 4 : 0;
  *info = -wrong;
  if (wrong) {
    xerbla_("DPOTRF", &wrong, 6);
    return;
  }
  /* Entry (i, j) of L, or (j, i) of U, is a[i * down + j * across]. */
  ptrdiff_t down = upper ? *lda : 1, across = upper ? 1 : *lda;
  for (int j = 0; j < *n; j++) {
    double *row = a + j * down, pivot = row[j * across] - dot(j, row, row, across);
    if (!(pivot > 0)) {
      *info = j + 1;
      return;
    }
    row[j * across] = sqrt(pivot);
    for (int i = j + 1; i < *n; i++) {
      double *below = a + i * down;
      below[j * across] = (below[j * across] - dot(j, below, row, across)) / row[j * across];
#ifdef TRIANGLE_BUG
      row[i * across] = 0;
#endif
    }
  }
}
