/** A shared library's instructions, as objdump lists them. In these libraries an address is also an offset in the file. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Change, changesOf, isMutable } from './changes.ts';

/** An instruction that can be changed. */
export interface Site {
  readonly address: number;
  readonly length: number;
  readonly text: string;
  /** The exported routine that it lies in, or follows. */
  readonly routine: string;
}

export interface Mutant extends Site, Change {
  readonly id: string;
}

export type AddressRange = readonly [start: number, end: number];

const LABEL = /<(\w+?)_?[@>+-]/;

export class MachineCode {
  readonly bytes: Uint8Array;
  readonly sites: Site[] = [];
  private readonly callers = new Map<string, Set<string>>();

  constructor(file: string, range?: AddressRange) {
    this.bytes = new Uint8Array(readFileSync(file));
    const limits = range ? [`--start-address=${range[0]}`, `--stop-address=${range[1]}`] : [];
    const listing = execFileSync('objdump', ['-d', '-j', '.text', '--no-show-raw-insn', ...limits, file], {
      encoding: 'latin1',
      maxBuffer: 2 ** 29,
    });
    let routine = '';
    let open: Omit<Site, 'length'> | undefined;
    for (const line of listing.split('\n')) {
      const address = Number.parseInt(line, 16);
      if (Number.isNaN(address) || !/^ *[\da-f]+[: ]/.test(line)) continue;
      if (open) this.sites.push({ ...open, length: address - open.address });
      open = undefined;
      const [, text] = line.split('\t');
      const named = LABEL.exec(line)?.[1];
      // What lies before the first routine is the C runtime's, which runs while the library is loaded.
      if (text === undefined) routine = line.includes('-0x') ? '' : (named ?? '');
      else if (routine && isMutable(text)) open = { address, text: text.replace(/ +#.*/, ''), routine };
      if (named && named !== routine && /^(call|jmp)/.test(text))
        this.callers.set(named, (this.callers.get(named) ?? new Set<string>()).add(routine));
    }
  }

  /** A routine and all that can reach it, the nearest first. */
  reaching(routine: string): Set<string> {
    const found = new Set([routine]);
    for (const each of found) for (const caller of this.callers.get(each) ?? []) found.add(caller);
    return found;
  }

  mutantsAt(site: Site): Mutant[] {
    const original = this.bytes.subarray(site.address, site.address + site.length);
    return changesOf(site.text, original).map((change) => ({
      ...site,
      ...change,
      id: `${site.address.toString(16)}:${change.kind}`,
    }));
  }

  /**
   * One mutant at each of `count` sites, uniformly. A site's rank depends on the seed and its address alone, so a
   * draw changes little when a few sites join or leave.
   */
  draw(sites: readonly Site[], count: number, seed: string): Mutant[] {
    return sites
      .map((site) => ({ site, rank: createHash('sha1').update(`${seed}/${site.address}`).digest().readUIntBE(0, 6) }))
      .sort((x, y) => x.rank - y.rank)
      .slice(0, 2 * count)
      .flatMap(({ site, rank }) => {
        const mutants = this.mutantsAt(site);
        return mutants[rank % mutants.length] ?? [];
      })
      .slice(0, count);
  }

  mutated({ address, bytes }: Mutant): Uint8Array {
    const copy = this.bytes.slice();
    copy.set(bytes, address);
    return copy;
  }
}
