/**
 * Rules that differ between LAPACK's releases. A library is held to the rules of the version that it reports. Upstream's
 * code goes on reporting the last release while the next one's rules arrive, so a rule binds only from its own release on.
 */
import type { Formula } from './expression.ts';

/** Those in which a rule changed. 'next' is whichever follows the last of them. */
export type Release = '3.6.1' | '3.7.0' | '3.9.0' | '3.9.1' | '3.10.0' | '3.10.1' | '3.12.0' | '3.12.1' | 'next';

const NEXT = '3.12.2';

/** A number that orders versions. It is NaN for what is no version of LAPACK 3, which is then neither since nor before any. */
export function versionNumber(version: string): number {
  const parts = /^3\.(\d{1,2})(?:\.(\d{1,2}))?$/.exec(version === 'next' ? NEXT : version);
  return parts ? 100 * Number(parts[1]) + Number(parts[2] ?? 0) : Number.NaN;
}

/** For a signature's expressions: whether the library is known to be of this release or a later one. */
export const since = (release: Release): string => `(version >= ${versionNumber(release)})`;

/** Whether it is known to be older. Only a rule that has become stricter needs this. */
export const before = (release: Release): string => `(version < ${versionNumber(release)})`;

export const dependsOnVersion = (formula: Formula | undefined): boolean => formula?.source.includes('version') ?? false;
