/** What a run has to say about a library. */

const kinds = [
  'ratio',
  'property',
  'info',
  'memory',
  'workspace',
  'argument',
  'mismatch',
  'crash',
  'hang',
  'untested',
] as const;
export type Kind = (typeof kinds)[number];
export const kindPattern: RegExp = new RegExp(`^(${kinds.join('|')})$`);
export type Severity = 'error' | 'warning' | 'known';

/** What a call was given, from the class that matters most to the one that matters least. */
export const inputClasses = ['ordinary', 'extreme', 'empty', 'nonfinite', 'illegal'] as const;
export type InputClass = (typeof inputClasses)[number];
export const inputPattern: RegExp = new RegExp(`^(${inputClasses.join('|')})$`);

/** One thing wrong with one call. */
export interface Fault {
  readonly kind: Kind;
  readonly severity: 'error' | 'warning';
  /** Names the check. With the routine and the kind it identifies a finding, in baselines too: no numbers of a case. */
  readonly check: string;
  /** What was seen this time. */
  readonly message: string;
  readonly ratio?: number;
  /** The top of a sanitizer's report, in several lines. */
  readonly detail?: string;
}

export const fault = (kind: Kind, check: string, message: string, severity: Fault['severity'] = 'error'): Fault => ({
  kind,
  severity,
  check,
  message,
});

/** All the faults of one routine, kind, check, class of input and severity, shown by their smallest case. */
export interface Finding {
  readonly case: string;
  readonly routine: string;
  readonly kind: Kind;
  readonly severity: Severity;
  readonly check: string;
  readonly input: InputClass;
  /** The smallest case's ratio. Null where there is none, and for NaN, which the message then names. */
  readonly ratio: number | null;
  /** The largest ratio over all the cases, NaN counting as 1/ulp. */
  readonly worstRatio: number | null;
  readonly threshold: number;
  /** How many cases showed it. */
  readonly count: number;
  readonly message: string;
  /** Several lines that tell more, such as a sanitizer's report. */
  readonly detail?: string;
  /** The largest dimension of the smallest case. */
  readonly order: number;
  /** Its matrix in words. */
  readonly matrix: string;
  readonly replay: string;
  /** The count by scope: by suite, precision and the options that choose their cases. */
  readonly seenIn: Readonly<Record<string, number>>;
  /** For a known finding: its severity without the baseline. */
  readonly was?: 'error' | 'warning';
  /** Why it is known, if not by a baseline: the library of `--against` fails these cases too, or `--ignore` names their input. */
  readonly inherited?: boolean;
  readonly ignored?: boolean;
  /** Under `--base`: whether the base fails these cases too. */
  readonly inBase?: boolean;
  /** Set if its case passed when it was run again. */
  readonly intermittent?: boolean;
  /** Set if the routine was only used on the way to those under test. */
  readonly aside?: boolean;
  /** The proven bugs that give findings like this one. */
  readonly matches?: readonly string[];
}

export const findingKey = (finding: { routine: string; kind: Kind; check: string }): string =>
  `${finding.routine} ${finding.kind} ${finding.check}`;

/** A ratio of this many times the threshold is gross; below that it is marginal. */
export const GROSS = 10;

export const fenceFault = (what: string): Fault =>
  fault('memory', 'no access outside the arrays', `with its arrays against guard pages, ${what}`);
