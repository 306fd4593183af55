/** What the scoring scripts share. */

export function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

/** The command line, or else what is wrong with it. */
export function parsed<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    return refuse((error as Error).message);
  }
}

export function positive(option: string, text: string): number {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${option} takes a positive whole number.`);
}

export function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`);
}

export function printHead(heads: readonly string[]): void {
  printRow(heads);
  printRow(heads.map(() => '---'));
}

/** Works through the items, `jobs` at a time. */
export async function inParallel<T>(
  items: readonly T[],
  jobs: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const waiting = items.values();
  const lane = async (): Promise<void> => {
    for (const item of waiting) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, lane));
}
