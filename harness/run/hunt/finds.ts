/** The failing cases of a hunt: which are kept, and how they become files. */
import { join } from 'node:path';
import { FIND_ENDING, type Find, findText } from '../../input/matrices/find-file.ts';
import { type HuntOptions, targetOf } from '../../input/options.ts';
import { writeAtomically } from '../../support/files.ts';
import type { Finding } from '../../support/finding.ts';
import { mixedText } from '../../support/hash.ts';
import { byText, shellWord } from '../../support/text.ts';
import type { Hunted } from '../climb/quarry.ts';
import { replayCommand } from '../plan/replay.ts';
import { type FailedCase, foldOf } from '../results/tally.ts';
import type { Surroundings } from '../run.ts';
import { type Shown, shrunk, withFewDigits } from './shrink.ts';

export const folderOf = ({ finds = 'lapack-check-finds' }: HuntOptions): string => finds;

/** What shrinking may cost, in small cases. It is no time, so that a hunt saves the same finds again. */
const BUDGET = { each: 3000, all: 10_000 };

const sizeOf = ({ finding }: Shown): number => finding.worstRatio ?? 0;

/** A smaller case that barely fails would make a poor bug report: it must keep half of the digits that were lost. */
const floorOf = ({ worstRatio, threshold }: Finding): number =>
  Math.min(worstRatio ?? 0, Math.sqrt((worstRatio ?? 0) * threshold));

export class Finds {
  /** For each finding the worst case of each order. */
  private readonly worst = new Map<string, Map<number, Shown>>();
  /** A case that met a fault of our own. */
  broken: Hunted | undefined;

  constructor(
    private readonly options: HuntOptions,
    private readonly around: Surroundings,
  ) {}

  add({ item, findings }: FailedCase): void {
    for (const finding of findings) {
      const byOrder = this.worst.get(foldOf(finding)) ?? new Map<number, Shown>();
      const [shown, other] = [{ item: item as Hunted, finding }, byOrder.get(finding.order)];
      if (!other || (sizeOf(shown) - sizeOf(other) || byText(other.finding.replay, finding.replay)) > 0)
        byOrder.set(finding.order, shown);
      this.worst.set(foldOf(finding), byOrder);
    }
  }

  private write(item: Hunted, name: string, remarks: Record<string, string>): string {
    const cases = this.around.jobs[item.job].narrowed(item.trial);
    const current = cases.caseAt(item.source, item.point, 0);
    const { requests, iseed, entries } = item.trial;
    const find: Find = {
      case: current ? cases.id(current) : '',
      level: requests.level,
      sizes: requests.sizes,
      iseed,
      threshold: this.options.threshold,
      matrices: entries?.map((plain) => withFewDigits(plain, cases.settings.precision)),
    };
    // The name follows from the case, so that hunts and shards can share a folder.
    const digest = (mixedText(mixedText(0, JSON.stringify(find)), '..') >>> 0).toString(16).padStart(8, '0');
    const path = join(folderOf(this.options), `${name}-${digest}${FIND_ENDING}`);
    writeAtomically(path, findText(find, remarks));
    return path;
  }

  /** The smallest case of a finding that is bad enough, shrunk, saved, and put in its place. Gives the file. */
  private async keep(key: string, folded: Finding, budget: number): Promise<string> {
    const { options, around } = this;
    const { tally } = around.pool;
    const floor = floorOf(folded);
    const met = [...(this.worst.get(key)?.values() ?? [])].filter((shown) => sizeOf(shown) >= floor);
    const [least = { item: tally.shownBy[key] as Hunted, finding: folded }] = met.sort(
      (x, y) => x.finding.order - y.finding.order,
    );
    const { item, finding } = await shrunk(least, floor, budget, around);
    const { name, version } = around.library;
    const remarks = { found: `${finding.routine}: ${finding.message}`, in: `${name}, LAPACK ${version}` };
    const path = this.write(item, finding.routine, remarks);
    const command = replayCommand({ ...targetOf(options), timeout: options.timeout }, path);
    tally.shownBy[key] = item;
    tally.findings[key] = {
      ...finding,
      count: folded.count,
      seenIn: folded.seenIn,
      worstRatio: folded.worstRatio && Math.max(folded.worstRatio, finding.worstRatio ?? 0),
      replay: `${command} --case ${shellWord(finding.case)}`,
    };
    return path;
  }

  /** Shrinks and saves the findings that fail the hunt, and gives the files. The others get the command `repeat`. */
  async save(repeat: string): Promise<string[]> {
    const { failOnWarning, saveAll } = this.options;
    const { tally } = this.around.pool;
    const fails = ({ severity, aside }: Finding): boolean =>
      severity === 'error' || (severity === 'warning' && !aside && Boolean(failOnWarning));
    const all = Object.entries(tally.findings);
    for (const [key, finding] of all) tally.findings[key] = { ...finding, replay: repeat };
    const waiting = all.filter(([, finding]) => saveAll || fails(finding));
    const budget = Math.min(BUDGET.each, BUDGET.all / all.filter(([, finding]) => fails(finding)).length);
    const files = new Set<string>();
    const lane = async (): Promise<void> => {
      for (let next = waiting.pop(); next; next = waiting.pop())
        files.add(await this.keep(...next, fails(next[1]) ? budget : 0));
    };
    await Promise.all(Array.from({ length: this.around.workers }, lane));
    if (this.broken) tally.internal.push(`A case that shows it is in ${this.write(this.broken, 'fault', {})}`);
    return [...files].sort();
  }
}
