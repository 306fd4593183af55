/**
 * A direct search on one test, inside a worker. It keeps the worst case so far of each check, and tries cases like it.
 * What it does next follows from its state and from the library's answers, so it may be broken off anywhere.
 */
import { isolated } from '../../../matgen/matrix/arena.ts';
import { type Iseed, Random } from '../../../matgen/matrix/random.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { anySign, chance, oneOf } from '../../../matgen/variations/draws.ts';
import { orderOf } from '../../kit/sweep.ts';
import { now } from '../../support/clock.ts';
import type { InputClass } from '../../support/finding.ts';
import type { Target } from '../../targets/common/target.ts';
import { type Observer, Session } from '../cases/session.ts';
import type { Plan, Trial } from '../plan/plan.ts';
import { addTally, countsOf, emptyTally, type Tally } from '../results/tally.ts';
import { type Ground, type Hunted, matricesOf, Quarry } from './quarry.ts';

interface Kept {
  readonly goal: string;
  /** About 1 where a check fails. */
  score: number;
  /** How often it has failed, since its score last doubled. */
  readonly repeats?: number;
  readonly item: Hunted;
  /** The case from which it last made a real step up. */
  readonly before?: Trial;
}

export interface Climb extends Ground {
  /** Its place in the hunt. */
  readonly number: number;
  readonly iseed: Iseed;
  /** The classes of input that the library may be given. */
  readonly inputs: readonly InputClass[];
  /** Whether a longer call is a goal too. */
  readonly timed: boolean;
  /** Cases to go. */
  readonly left: number;
  /** How many cases have been thought of, legal or not, and how many in a row were not. */
  readonly attempts: number;
  readonly misses: number;
  readonly kept: readonly Kept[];
}

export interface Stretch {
  readonly climb: Climb;
  readonly tally: Tally;
  /** The case of the attempt that was asked for, which was not run. */
  readonly fatal?: Hunted;
  /** The first case that met a fault of our own. */
  readonly broken?: Hunted;
}

/** After this many attempts in a row that were no legal case, the test has none on this ground. */
const MOST_MISSES = 200;

/** The share of new starts. The first attempts are all such. */
const FRESH = { share: 0.3, first: 12 };

/** A kept score fades each time that it is varied in vain, since rounding may have been lucky in it. */
const FADING = 0.99;

/** An INFO > 0 that a test lets through counts as much as a ratio of this share of the threshold. */
const INFO_SCORE = 0.9;

/** Times differ from run to run, so they steer only between stretches, which are then this short. */
const TIMED_STRETCH = 16;
const TIME = 'time';

/** A call's seconds over the cube of its order, in a unit that puts most calls among the ratios. */
const timeScore = (seconds: number, order: number): number => (1e7 * seconds) / (order + 10) ** 3;

/** A score that grows by less than this factor may owe that to rounding. */
const REAL_STEP = 1.2;

/** The share of attempts that search along the line of the last such step, whose length tells the scale of the slope. */
const ALONG = 0.25;

function keep(kept: Kept[], entry: Kept): void {
  const place = kept.findIndex(({ goal }) => goal === entry.goal);
  if (place < 0) kept.push(entry);
  else {
    const old = kept[place];
    const repeats = entry.score > 2 * old.score ? 0 : (old.repeats ?? 0) + Number(entry.score >= 1);
    const before = entry.score > REAL_STEP * old.score ? old.item.trial : old.before;
    kept[place] = { ...(entry.score >= old.score ? entry : old), repeats, before };
  }
}

/**
 * A failure that has come often and grows no worse is left alone, so that rarer ones get their turn. That takes longer for
 * a ratio that still has a slope: one past 1, the score of a plain fault, and short of a million times the threshold.
 */
const isExhausted = ({ score, repeats = 0 }: Kept): boolean => repeats > (score > 1 && score < 1e6 ? 300 : 40);

export class Climber {
  private readonly session: Session;
  private inputs: readonly InputClass[] = [];
  private timed = false;
  /** Of the current case. */
  private longest = 0;
  private sawInfo = false;
  private refused = false;
  private broken: Hunted | undefined;

  constructor(
    target: Target,
    private readonly plan: Plan,
    private readonly status: Required<Pick<Observer, 'enter' | 'leave' | 'begin'>> & { at(attempt: number): void },
  ) {
    let entered = 0;
    // Every failing case comes back whole, for the parent to keep or to compare.
    this.session = new Session(
      target,
      { ...plan, trace: true, compares: true },
      {
        begin: (ordinal) => status.begin(ordinal),
        admits: (input) => {
          this.refused = !this.inputs.includes(input);
          return !this.refused;
        },
        enter: (...call) => {
          status.enter(...call);
          if (this.timed) entered = now();
        },
        leave: () => {
          if (this.timed) this.longest = Math.max(this.longest, now() - entered);
          status.leave();
        },
        returned: (info) => {
          this.sawInfo ||= info > 0;
        },
      },
    );
  }

  private fresh(quarry: Quarry, random: Random): Hunted | undefined {
    // Under `--matrix` every start is the user's.
    const own = this.session.matricesOf(this.plan.jobs[quarry.ground.job]);
    const given = own.length > 0 ? own : undefined;
    if (!given && (quarry.forms.length === 0 || chance(0.15, random))) return quarry.drawn(random);
    const [start, count] = [given ?? quarry.start(random), random.integer(0, 3)];
    if (given && count === 0) return quarry.posed(given, random);
    return start && quarry.variant(start, count, random);
  }

  private next(quarry: Quarry, kept: readonly Kept[], attempt: number, random: Random): Hunted | undefined {
    const open = kept.filter((entry) => !isExhausted(entry));
    if (open.length === 0 || attempt < FRESH.first || chance(FRESH.share, random)) return this.fresh(quarry, random);
    const [first, second] = [oneOf(open, random), oneOf(open, random)];
    const parent = first.score >= second.score ? first : second;
    parent.score *= FADING;
    const { trial } = parent.item;
    const { [oneOf(Object.keys(trial.pins), random)]: _one, ...others } = trial.pins;
    if (!trial.entries) return quarry.drawn(random, chance(1 / 2, random) ? others : trial.pins);
    // The seed chooses right-hand sides, ranges and padding. They matter most where something is already amiss.
    if (chance(parent.score < 1 / 2 ? 0.05 : 0.3, random))
      return quarry.posed(matricesOf(trial), random, { pins: others });
    const [here, before] = [matricesOf(trial), parent.before ? matricesOf(parent.before) : []];
    if (before[0]?.rows === here[0].rows && before[0].cols === here[0].cols && chance(ALONG, random)) {
      const step = 2 * anySign(random) * random.uniform() ** 3;
      return quarry.variant(
        here.map((a, k) => a.plus(a.minus(before[k]), step)),
        0,
        random,
        trial,
      );
    }
    return quarry.variant(here, oneOf([1, 1, 2, 3], random), random, trial);
  }

  /** The goals that a case has come toward, each with its score. */
  private scores({ trace, findings, unsettled }: Tally): Omit<Kept, 'item'>[] {
    const found = [...Object.values(findings), ...unsettled.flatMap((failed) => failed.findings)];
    // What is known, or may turn out to be inherited, leads nowhere new.
    const isSpent = found.some(({ severity, was }) => was === 'error' || (severity === 'error' && this.plan.compares));
    const scores = this.sawInfo ? [{ goal: 'INFO', score: INFO_SCORE }] : [];
    for (const { routine, check, ratio, threshold, passed } of trace)
      if (ratio && threshold && (passed || !isSpent))
        scores.push({ goal: `${routine} ${check}`, score: Math.min(ratio / threshold, Number.MAX_VALUE) });
    // One fault often has others beside it.
    for (const { routine, check, severity, worstRatio } of isSpent ? [] : found)
      if (severity === 'error' && worstRatio === null) scores.push({ goal: `${routine} ${check}`, score: 1 });
    return scores;
  }

  /** Runs a case, adds it to the total, and gives its own tally if it was one. */
  private run(item: Hunted, total: Tally): Tally | undefined {
    [this.longest, this.sawInfo, this.refused] = [0, false, false];
    try {
      this.session.run(item);
    } catch (error) {
      // Parameters that no level combines may name no legal call.
      if (!(error instanceof Refusal)) throw error;
    }
    const tally = this.session.drain();
    const counts = countsOf(tally, item.job);
    // An attempt that came to nothing is no case that anyone asked for.
    counts.skipped = 0;
    if (tally.internal.length > 0) this.broken ??= item;
    addTally(total, { ...tally, trace: [], cutShort: this.refused ? [] : tally.cutShort });
    return counts.cases > 0 ? tally : undefined;
  }

  /** Goes on for `seconds`, or until the attempt numbered `fatal`, in which an earlier worker died. */
  stretch(climb: Climb, seconds: number, fatal?: number): Stretch {
    const quarry = new Quarry(this.plan.jobs[climb.job], climb);
    const [random, total, kept] = [new Random(climb.iseed, quarry.precision), emptyTally(), [...climb.kept]];
    const [deadline, slowest] = [now() + seconds, [] as Kept[]];
    let { left, attempts, misses } = climb;
    let last: Hunted | undefined;
    [this.inputs, this.timed, this.broken] = [climb.inputs, climb.timed, undefined];
    const goesOn = (): boolean =>
      !(climb.timed && attempts - climb.attempts >= TIMED_STRETCH) &&
      (fatal === undefined ? attempts === climb.attempts || now() < deadline : attempts <= fatal);
    for (; left > 0 && goesOn(); attempts++) {
      this.status.at(attempts);
      const made = isolated(() => this.next(quarry, kept, attempts, random));
      // No command runs it yet. Findings of one order are ranked by this text, which must not depend on the workers.
      const item = made && { ...made, trial: { ...made.trial, replay: `${climb.number}.${attempts}` } };
      last = item ?? last;
      const tally = item && attempts !== fatal ? this.run(item, total) : undefined;
      misses = tally || attempts === fatal ? 0 : misses + 1;
      left = misses > MOST_MISSES ? 0 : misses > 0 ? left : left - 1;
      // Under a test that takes matrices, only they can be varied.
      if (!item || !tally || !(item.trial.entries || quarry.forms.length === 0)) continue;
      for (const { goal, score } of this.scores(tally)) keep(kept, { goal, score, item });
      if (climb.timed) keep(slowest, { goal: TIME, score: timeScore(this.longest, orderOf(item.point)), item });
    }
    for (const entry of slowest) keep(kept, entry);
    return {
      climb: { ...climb, iseed: random.iseed, left, attempts, misses, kept: left > 0 ? kept : [] },
      tally: total,
      // A library whose answers vary may have led this way elsewhere, and the last case then stands in.
      fatal: fatal === undefined ? undefined : last,
      broken: this.broken,
    };
  }
}
