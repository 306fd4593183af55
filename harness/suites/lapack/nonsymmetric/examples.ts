/** The examples that only netlib's files give, as their reader hands them over. */
import type { Balancing } from '../../../../checks/common/balance.ts';
import type { Rows } from '../../../../matgen/types/nonsymmetric/examples.ts';

/** For TREXC, and with B for TGEXC. */
export interface MoveExample {
  readonly a: Rows;
  readonly b?: Rows;
  readonly ifst: number;
  readonly ilst: number;
}

export interface SylvesterExample {
  readonly a: Rows;
  readonly b: Rows;
  readonly c: Rows;
}

export interface BalanceExample extends Balancing {
  readonly a: Rows;
  readonly balanced: Rows;
}

export interface BackExample extends Balancing {
  readonly v: Rows;
  readonly expected: Rows;
}
