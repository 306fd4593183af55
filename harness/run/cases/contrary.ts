/** Says what happened when a statement about an output does not hold. */

/** A statement with one of these has parts, and which of them failed is not known. */
const COMPOUND = /\b(and|or|only|just|all|but|unless|at most|gives)\b|^(the \w+ that|what)\b/;

const VERBS = 'count|hold|name|mark|tell|describe|sort|take|rise|ascend|overwrite';

/** The one that matches earliest in a statement applies, and of those the first. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/^(each|every) /, 'not every '],
  [/^no (?!more)/, 'some '],
  [/ no more than /, ' more than '],
  [/\bnothing is /, 'something is '],
  [/ does not depend /, ' depends '],
  [/ do not depend /, ' depend '],
  [/ (is|are) (unchanged|left alone)/, ' $1 changed'],
  [/ (is|are) not /, ' $1 '],
  [/ (is|are) still /, ' $1 no longer '],
  [/ (is|are) /, ' $1 not '],
  [/ has (?=the |an? )/, ' does not have '],
  [new RegExp(` (${VERBS})s (?!no |put )`), ' does not $1 '],
  [/ (come|interlace|put) /, ' do not $1 '],
  [/(?<=^\w+) = /, ' ≠ '],
];

/** Nothing, where a simple change of words could say something false. */
function contraryOf(statement: string): string | undefined {
  if (COMPOUND.test(statement)) return undefined;
  const [claim] = statement.split(/,(?! [\wβ]+\))| (?:when|if|where|that|whether) /);
  const [first] = REWRITES.filter(([pattern]) => pattern.test(`${claim} `)).sort(
    ([x], [y]) => statement.search(x) - statement.search(y),
  );
  return first && statement.search(first[0]) >= 0 ? statement.replace(...first) : undefined;
}

export function whatHappened(statement: string, seen?: string): string {
  const contrary = contraryOf(statement);
  if (contrary === undefined) return `expected that ${statement}, and found ${seen ?? 'otherwise'}`;
  return seen === undefined ? contrary : `${contrary}: ${seen}`;
}
