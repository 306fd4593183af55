/** A real symmetric matrix with diagonal d and off-diagonal e. Without e it is diagonal (KBAND = 0). */
export interface Tridiagonal {
  readonly d: readonly number[];
  readonly e?: readonly number[];
}
