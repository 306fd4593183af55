/** Shell completion of the options whose values are names. */

import { letters } from '../../matgen/matrix/precision.ts';
import { levels } from '../kit/settings.ts';
import { reporters } from '../report/index.ts';
import { suites } from '../suites/index.ts';
import { routineNames } from '../suites/routines.ts';
import { allRunFlags } from './flags.ts';

const namesFor: Readonly<Record<string, () => readonly string[]>> = {
  '--suite': () => suites.flatMap(({ name, complexName }) => [name, complexName ?? []].flat()),
  '--routine': () => routineNames,
  '--precision': () => letters,
  '--level': () => levels,
  '--reporter': () => Object.keys(reporters),
};

/** What may stand for the last of these words, or undefined where yargs knows best. */
export function valueCompletions(words: readonly string[]): string[] | undefined {
  const [option, current] = words.slice(-2);
  // yargs offers no options of the default command. A word that is not an option's may be another command.
  const plain = words.length < 4 || words[2].startsWith('-') || words[2].includes('.');
  if (plain && current?.startsWith('--')) return Object.keys(allRunFlags()).map((flag) => `--${flag}`);
  if (!Object.hasOwn(namesFor, option)) return undefined;
  const earlier = current.slice(0, current.lastIndexOf(',') + 1);
  return namesFor[option]()
    .map((name) => earlier + name)
    .filter((word) => word.startsWith(current));
}
