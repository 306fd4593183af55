/** The file in which a hunt keeps a failing case, with all that is needed to run it again. */
import type { Iseed } from '../../../matgen/matrix/random.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { levels, type Requests } from '../../kit/settings.ts';
import { isRecord, misfit, readJson, type Shape } from '../../support/json.ts';
import { checkSize } from './entries.ts';
import type { PlainMatrix } from './plain.ts';

export const FIND_ENDING = '.find.json';

export interface Find extends Pick<Requests, 'level' | 'sizes'> {
  readonly case: string;
  readonly iseed: Iseed;
  /** If the hunt was given one. */
  readonly threshold?: number;
  /** A, or A and B. Without them the case draws its own. */
  readonly matrices?: readonly PlainMatrix<number[]>[];
}

type Rows = readonly (readonly number[])[];

const shape: Shape = {
  case: 'string',
  level: new RegExp(`^(${levels.join('|')})$`),
  iseed: ['number'],
  'sizes?': ['number'],
  threshold: 'number?',
  'matrices?': [{ re: [['number']], 'im?': [['number']] }],
};

function fromRows({ re, im }: { re: Rows; im?: Rows }, path: string): PlainMatrix<number[]> {
  const [rows, cols] = [re.length, re[0]?.length ?? 0];
  checkSize(rows, cols, path);
  const plane = (part: Rows): number[] => {
    if (cols === 0 || part.length !== rows || part.some((row) => row.length !== cols || !row.every(Number.isFinite)))
      throw new Refusal(`${path}: a matrix must have rows of one length, with finite numbers`);
    return Array.from({ length: rows * cols }, (_, k) => part[k % rows][Math.floor(k / rows)]);
  };
  return { rows, cols, re: plane(re), ...(im && { im: plane(im) }) };
}

export function readFind(path: string): Find {
  const content = readJson(path);
  if (!isRecord(content) || content.find === undefined)
    throw new Refusal(`${path} is not a find of "lapack-check hunt"`);
  if (content.find !== 1)
    throw new Refusal(
      `${path} has format version ${JSON.stringify(content.find)}, and this lapack-check reads version 1`,
    );
  const problem = misfit(content, shape, '');
  if (problem) throw new Refusal(`${path} is not a whole find: ${problem}`);
  const { case: id, level, iseed, sizes, threshold = undefined } = content as unknown as Find;
  const isDigit = (digit: number): boolean => Number.isInteger(digit) && digit >= 0 && digit < 4096;
  if (iseed.length !== 4 || !iseed.every(isDigit) || iseed[3] % 2 === 0)
    throw new Refusal(`${path}: iseed must be four numbers from 0 to 4095, the last one odd`);
  if (sizes?.some((size) => !Number.isInteger(size) || size < 0) || !((threshold ?? 1) > 0))
    throw new Refusal(`${path}: sizes must be whole numbers, and a threshold above 0`);
  const matrices = (content.matrices as { re: Rows; im?: Rows }[] | undefined)?.map((rows) => fromRows(rows, path));
  if (matrices && (![1, 2].includes(matrices.length) || new Set(matrices.map((a) => `${a.rows} ${a.cols}`)).size > 1))
    throw new Refusal(`${path}: matrices must hold one matrix, or two of one shape`);
  return { case: id, level, iseed, sizes, threshold: threshold ?? undefined, matrices };
}

/** JSON with a line for each row. `remarks` are for the reader alone. */
export function findText({ matrices, ...find }: Find, remarks: Readonly<Record<string, string>>): string {
  const fields = Object.entries({ find: 1, ...remarks, ...find })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  const written = ({ rows, cols, re, im }: PlainMatrix<number[]>): string => {
    const planes = Object.entries(im?.some(Boolean) ? { re, im } : { re }).map(([key, plane]) => {
      const row = (_: unknown, i: number): string =>
        `      [${Array.from({ length: cols }, (_, j) => plane[i + j * rows]).join(', ')}]`;
      return `"${key}": [\n${Array.from({ length: rows }, row).join(',\n')}\n    ]`;
    });
    return `    { ${planes.join(', ')} }`;
  };
  if (matrices) fields.push(`  "matrices": [\n${matrices.map(written).join(',\n')}\n  ]`);
  return `{\n${fields.join(',\n')}\n}\n`;
}
