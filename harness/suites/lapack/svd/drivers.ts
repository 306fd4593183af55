/** GESVD, GESDD and GESVDX, with every job and the workspaces that choose among their paths. */
import type { CallOptions } from '../../../call/call-options.ts';
import type { Draw, Settings, Test } from '../../../kit/index.ts';
import { gesdd, gesvd, gesvdx } from './drivers.signatures.ts';
import { judgeSelected, judgeSvd } from './judge.ts';
import { driverSources, isLarge, type Shape } from './problems.ts';
import { ranges, select } from './selection.ts';

type Workspace = 'least' | 'between' | 'queried' | 'ample';

/** Most paths are for matrices far from square, which are compressed by QR or LQ first. */
function workspaces(shape: Shape & { type?: number }, settings: Settings): Workspace[] {
  const [fewest, most] = [Math.min(shape.m, shape.n), Math.max(shape.m, shape.n)];
  if (fewest === 0 || (fewest > 70 && isLarge(shape, settings))) return ['queried'];
  const everyPath = most >= 1.5 * fewest || (settings.level === 'stress' && !settings.fromFile && fewest <= 10);
  // Elsewhere the workspace only sets the block size, and the types of a file's larger matrices take turns.
  if (!everyPath && settings.fromFile && fewest > 20) return [(shape.type ?? 0) % 2 ? 'queried' : 'least'];
  if (!everyPath) return ['least', 'queried'];
  return settings.fromFile ? ['least', 'between', 'ample'] : ['least', 'between', 'queried', 'ample'];
}

/** The fastest paths want room for two copies of A, with its padding, beyond what the query asks for. */
function callOptions(workspace: Workspace, { m, n, random }: Shape & Draw): CallOptions {
  const ample = 1 + (2 * (Math.max(m, n) + 8)) / Math.max(1, Math.min(m, n));
  return { workspace: { least: 0, between: random.uniform(), queried: 1, ample }[workspace] };
}

const jobs = ['A', 'S', 'O', 'N'] as const;

const byQr = driverSources.map((problems) =>
  problems
    .each({ jobu: jobs, jobvt: jobs })
    .where(({ jobu, jobvt }) => jobu !== 'O' || jobvt !== 'O')
    .where(
      (known, settings) => !isLarge(known, settings) || ['AA', 'OS', 'SO', 'NN'].includes(known.jobu + known.jobvt),
    )
    .each({ workspace: workspaces })
    .test(gesvd, (context) => {
      const { a, jobu, jobvt, workspace, call } = context;
      const { s, expect, ...result } = call(gesvd, { jobu, jobvt, a }, callOptions(workspace, context));
      const u = jobu === 'N' ? undefined : jobu === 'O' ? result.a : result.u;
      const vt = jobvt === 'N' ? undefined : jobvt === 'O' ? result.a : result.vt;
      judgeSvd(expect, context, { s, u, vt });
    }),
);

const byDivision = driverSources.map((problems) =>
  problems.each({ jobz: jobs, workspace: workspaces }).test(gesdd, (context) => {
    const { a, m, n, jobz, workspace, call } = context;
    const { s, u, vt, a: over, expect } = call(gesdd, { jobz, a }, callOptions(workspace, context));
    if (jobz === 'N') judgeSvd(expect, context, { s });
    else judgeSvd(expect, context, { s, u, vt, ...(jobz === 'O' && (m >= n ? { u: over } : { vt: over })) });
  }),
);

/** Netlib asks for an interval of these scaled types too, but does not notice that it gets nothing. */
const SCALED = [4, 5];

const byBisection = driverSources.map((problems) =>
  problems
    .each({ range: ranges, jobu: ['V', 'N'], jobvt: ['V', 'N'] })
    .where(({ range, type = 0 }, { fromFile }) => !(fromFile && range === 'V' && SCALED.includes(type)))
    .where(({ range, jobu, jobvt, ...shape }, settings) => {
      if (settings.fromFile) return range === 'A' || jobu + jobvt === 'VV';
      return jobu === jobvt || (range.length === 1 && !isLarge(shape, settings));
    })
    .test(gesvdx, (context) => {
      const { a, m, n, range, jobu, jobvt, sigma, call, random } = context;
      const selection = select(range, sigma(), Math.max(m, n), random);
      const { s, u, vt, expect } = call(gesvdx, { jobu, jobvt, a, ...selection.args });
      const svd = { s, u: jobu === 'V' ? u : undefined, vt: jobvt === 'V' ? vt : undefined };
      judgeSelected(expect, context, svd, selection, context.precision, true);
    }),
);

export const svdDrivers: readonly Test[] = [...byQr, ...byDivision, ...byBisection];
