/** The config file: the long options as JSON. The command line wins over it. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { isShipped } from '../run/baseline/shipped.ts';
import { isRecord, readJson } from '../support/json.ts';
import { suggestion } from '../support/text.ts';
import { allRunFlags, type Flags, flagOf, type Parsed } from './flags.ts';
import { lastOf } from './values.ts';

const DEFAULT_FILE = 'lapack-check.config.json';

export const configFlags: Flags = {
  config: {
    type: 'string',
    describe: `FILE of options as JSON (default: ${DEFAULT_FILE}, if there is one); --no-config reads none`,
  },
};

/** A path in the file is relative to the file. A library's bare name may also be one for the loader to find. */
function located(key: string, value: string, folder: string): string {
  const from = (path: string): string =>
    isAbsolute(path) || path === '-' || folder === '.' ? path : join(folder, path);
  if (key === 'baseline' && isShipped(value) && !existsSync(from(value))) return value;
  if (key === 'files' || key === 'baseline' || key === 'matrix' || key === 'matrix-b') return from(value);
  if (key === 'reporter') return value.replace(/=(.+)$/s, (_, file) => `=${from(file)}`);
  if (!['lib', 'blas', 'base', 'against', 'against-blas'].includes(key)) return value;
  return value !== 'system' && value !== 'builtin' && (/[\\/]/.test(value) || existsSync(from(value)))
    ? from(value)
    : value;
}

function readConfig(path: string): Parsed {
  const content = readJson(path);
  if (!isRecord(content)) throw new Refusal(`${path} must hold a JSON object of options`);
  const { version = 1, $schema: _schema, ...options } = content;
  if (version !== 1)
    throw new Refusal(`${path} has format version ${JSON.stringify(version)}, and this lapack-check reads version 1`);
  const flags = allRunFlags();
  const names = [...Object.keys(flags), 'files'];
  return Object.fromEntries(
    Object.entries(options).map(([given, value]) => {
      const key = flagOf(given);
      if (!names.includes(key)) throw new Refusal(`${path}: there is no option "${given}"${suggestion(key, names)}`);
      if (flags[key]?.type === 'boolean') {
        if (typeof value !== 'boolean') throw new Refusal(`${path}: "${given}" must be true or false`);
        return [key, value];
      }
      const values = [value].flat();
      if (!values.every((each) => typeof each === 'string' || typeof each === 'number')) {
        throw new Refusal(`${path}: "${given}" must be text, a number or a list of them`);
      }
      const texts = values.map((each) => located(key, String(each), dirname(path)));
      return [key, key === 'iseed' ? texts.join() : texts];
    }),
  );
}

/** The options that choose what runs: one of them on the command line sets aside all of the file's. */
const CHOICES = ['files', 'suite', 'routine', 'case', 'matrix', 'matrix-b'];

/** The command line over the config file. `read` gets the result, and the file's own values first, to name it in errors. */
export function withConfig<T>(argv: Parsed, read: (options: Parsed) => T): T {
  const { config } = argv;
  if (config === '') throw new Refusal('--config takes the path of a file');
  const path =
    config === undefined
      ? existsSync(DEFAULT_FILE)
        ? DEFAULT_FILE
        : undefined
      : config === false
        ? undefined
        : lastOf(config);
  if (path === undefined) return read(argv);
  const stored = Object.entries(readConfig(path));
  const given = Object.entries(argv).filter(([, value]) => value !== undefined);
  try {
    read(Object.fromEntries(stored));
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${path}: ${error.message}`) : error;
  }
  const chooses = given.some(([key]) => CHOICES.includes(key));
  return read(Object.fromEntries([...stored.filter(([key]) => !(chooses && CHOICES.includes(key))), ...given]));
}
