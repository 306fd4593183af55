// The package's main file loads every generator that it has, and its default one takes 25 µs to seed.
declare module 'seedrandom/lib/xor128.js' {
  import type { PRNG } from 'seedrandom';

  export default function xor128(seed: string): PRNG;
}
