/** Laminar velocity profiles U(y) of parallel flows. */
import { refuse } from '../matrix/arguments.ts';

/** U and U″ at a distance y. */
export type Profile = (y: number) => { readonly u: number; readonly curvature: number };

/** Plane Poiseuille flow between walls at y = ±1. */
export const channel: Profile = (y) => ({ u: 1 - y * y, curvature: -2 });

/** f, f′ and f″. */
type State = readonly [number, number, number];

const STEP = 1 / 8;
const TERMS = 20;
/** 1 − f′ falls like exp(−η²/2), so it is below rounding here for every attached layer. */
const EDGE = 12;

/** Advances f‴ + f f″ + β(1 − f′²) = 0 by its Taylor series, which is exact to rounding for h ≤ STEP. */
function advance([f, slope, shear]: State, beta: number, h: number): State {
  const c = [f, slope, shear / 2];
  for (let k = 0; c.length < TERMS; k++) {
    let third = k === 0 ? -beta : 0;
    for (let j = 0; j <= k; j++)
      third += beta * (j + 1) * c[j + 1] * (k - j + 1) * c[k - j + 1] - (j + 1) * (j + 2) * c[j + 2] * c[k - j];
    c.push(third / ((k + 1) * (k + 2) * (k + 3)));
  }
  let [value, first, second] = [0, 0, 0];
  for (let k = TERMS - 1; k >= 0; k--) {
    second = second * h + 2 * first;
    first = first * h + value;
    value = value * h + c[k];
  }
  return [value, first, second];
}

/** The states at each step from the wall, until f′ passes 1, turns back or reaches the edge. */
function shoot(beta: number, wallShear: number): { states: State[]; overshoots: boolean } {
  const states: State[] = [[0, 0, wallShear]];
  for (;;) {
    const next = advance(states[states.length - 1], beta, STEP);
    states.push(next);
    if (next[1] > 1 || next[2] < 0 || states.length > EDGE / STEP) return { states, overshoots: next[1] > 1 };
  }
}

export interface FalknerSkan {
  /** f″(0). */
  readonly wallShear: number;
  /** The displacement thickness, ∫ (1 − f′) dη. */
  readonly displacement: number;
  /** U = f′(η) in the similarity variable η. */
  readonly profile: Profile;
}

/**
 * The attached solution of f‴ + f f″ + β(1 − f′²) = 0 with f(0) = f′(0) = 0 and f′(∞) = 1. For β < 0 there are many;
 * the physical one has the largest f″(0) at which f′ stays below 1, and bisection finds it.
 */
export function falknerSkan(beta: number): FalknerSkan {
  if (!(beta > -1 && beta < 2) || shoot(beta, 0).overshoots)
    refuse('beta', 'lie between separation at −0.1988 and 2', beta);
  let [low, high] = [0, 2];
  for (let middle = 1; low < middle && middle < high; middle = (low + high) / 2) {
    if (shoot(beta, middle).overshoots) high = middle;
    else low = middle;
  }
  const { states } = shoot(beta, low);
  const last = states.length - 1;
  const profile: Profile = (eta) => {
    const k = Math.floor(eta / STEP);
    if (k >= last) return { u: 1, curvature: 0 };
    const [f, u, shear] = advance(states[k], beta, eta - k * STEP);
    return { u, curvature: -f * shear - beta * (1 - u * u) };
  };
  return { wallShear: low, displacement: last * STEP - states[last][0], profile };
}

/** A Falkner–Skan layer, Blasius's for β = 0, with y in units of √(νx/U) or of the displacement thickness. */
export function boundaryLayer(beta: number, length: 'viscous' | 'displacement'): Profile {
  const { profile, displacement } = falknerSkan(beta);
  const unit = length === 'viscous' ? 1 / Math.sqrt(2 - beta) : displacement;
  return (y) => {
    const { u, curvature } = profile(unit * y);
    return { u, curvature: unit * unit * curvature };
  };
}
