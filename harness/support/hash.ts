/** A quick 32-bit hash, for fixed choices that should look scattered. Stored baselines rest on its values. */

export const mixed = (hash: number, code: number): number => Math.imul(hash ^ (hash >>> 15) ^ code, 0x2c1b3c6d);

export function mixedText(start: number, text: string): number {
  let hash = start;
  for (let k = 0; k < text.length; k++) hash = mixed(hash, text.charCodeAt(k));
  return hash;
}
