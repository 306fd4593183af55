/** Which faults do not fail a run, as far as that can be told without another library. */
import type { InputClass } from '../../support/finding.ts';

/** One entry of a baseline, as the workers need it. */
export interface Allowance {
  readonly input?: InputClass;
  /** The largest ratio that it excuses. */
  readonly upTo: number;
  /** Set if it holds only in these. */
  readonly suites?: readonly string[];
}

export interface Excuses {
  /** The baseline, by routine, kind, check and severity. While it is being updated, all findings are known. */
  readonly known?: Readonly<Record<string, readonly Allowance[]>> | 'all';
  readonly ignore?: readonly InputClass[];
}

export function excuseFor(
  { known, ignore }: Excuses,
  key: string,
  input: InputClass,
  suite: string,
  ratio: number | null,
): 'baseline' | 'ignored' | undefined {
  const allows = (entry: Allowance): boolean =>
    (entry.input ?? input) === input && (ratio ?? 0) <= entry.upTo && (entry.suites?.includes(suite) ?? true);
  if (known === 'all' || known?.[key]?.some(allows)) return 'baseline';
  return ignore?.includes(input) ? 'ignored' : undefined;
}
