/** GESVD, GESDD and GESVDX, with every job and the workspaces that choose among their paths. */

import type { Dimensions } from '../../../../matgen/types/matrix-type.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Draw, named, type Problems, type Test } from '../../../kit/index.ts';
import { gesdd, gesvd, gesvdx } from './drivers.signatures.ts';
import { judgeSelected, judgeSvd } from './judge.ts';
import { driverSources, isHuge, isLarge } from './problems.ts';
import { select, selections } from './selection.ts';

const workspaces = ['least', 'ample', 'between', 'queried'] as const;

/** Most paths are for matrices far from square, which QR or LQ compresses first. Elsewhere LWORK only sets the block size. */
function workspaceCount(shape: Dimensions): number {
  const [fewest, most] = [Math.min(shape.m, shape.n), Math.max(shape.m, shape.n)];
  if (fewest > 0 && (most >= 1.5 * fewest || isHuge(shape))) return workspaces.length;
  return fewest === 0 || fewest > 20 ? 1 : 2;
}

const withWorkspaces = <P extends Dimensions, D>(problems: Problems<P, D>) =>
  problems
    .sample({ workspace: workspaces }, workspaceCount)
    .limit((known) => !isHuge(known) || known.workspace === 'queried');

/** The fastest paths want room for two copies of A, with its padding, beyond what the query asks for. */
function callOptions(workspace: (typeof workspaces)[number], { m, n, random }: Dimensions & Draw): CallOptions {
  const ample = 1 + (2 * (Math.max(m, n) + 8)) / Math.max(1, Math.min(m, n));
  return { workspace: { least: 0, between: random.uniform(), queried: 1, ample }[workspace] };
}

const jobs = ['A', 'S', 'O', 'N'] as const;

const byQr = driverSources.map((problems) =>
  withWorkspaces(
    problems
      .each({ jobu: jobs, jobvt: jobs })
      .where(({ jobu, jobvt }) => jobu !== 'O' || jobvt !== 'O')
      .limit(
        (known, settings) => !isLarge(known, settings) || ['AA', 'OS', 'SO', 'NN'].includes(known.jobu + known.jobvt),
      ),
  ).test(gesvd, (context) => {
    const { a, jobu, jobvt, workspace, call } = context;
    const { s, expect, ...result } = call(gesvd, { jobu, jobvt, a }, callOptions(workspace, context));
    const u = jobu === 'N' ? undefined : jobu === 'O' ? result.a : result.u;
    const vt = jobvt === 'N' ? undefined : jobvt === 'O' ? result.a : result.vt;
    judgeSvd(expect, context, { s, u, vt });
  }),
);

const byDivision = driverSources.map((problems) =>
  withWorkspaces(problems.each({ jobz: jobs })).test(gesdd, (context) => {
    const { a, m, n, jobz, workspace, call } = context;
    const { s, u, vt, a: over, expect } = call(gesdd, { jobz, a }, callOptions(workspace, context));
    if (jobz === 'N') judgeSvd(expect, context, { s });
    else judgeSvd(expect, context, { s, u, vt, ...(jobz === 'O' && (m >= n ? { u: over } : { vt: over })) });
  }),
);

const byBisection = driverSources.flatMap((problems) =>
  selections.map(({ name, range }) =>
    named(
      `${name} gesvdx`,
      problems
        .each({ range, jobu: ['V', 'N'], jobvt: ['V', 'N'] })
        .limit(
          (known, settings) => known.jobu === known.jobvt || (known.range.length === 1 && !isLarge(known, settings)),
        )
        .test(gesvdx, (context) => {
          const { a, m, n, range, jobu, jobvt, sigma, call, random, precision } = context;
          const selection = select(range, sigma(), Math.max(m, n), random);
          judgeSelected(context, selection, { precision, isDriver: true }, (info) => {
            const { u, vt, ...result } = call(gesvdx, { jobu, jobvt, a, ...selection.args, info });
            return { ...result, u: jobu === 'V' ? u : undefined, vt: jobvt === 'V' ? vt : undefined };
          });
        }),
    ),
  ),
);

export const svdDrivers: readonly Test[] = [...byQr, ...byDivision, ...byBisection];
