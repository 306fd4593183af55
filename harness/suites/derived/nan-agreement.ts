/** Storage variants and job options agree on whether INFO reports a NaN. No documentation says so, hence a warning. */
import { Matrix, type Uplo } from '../../../matgen/matrix/matrix.ts';
import { toRfp } from '../../../matgen/matrix/rfp.ts';
import type { Given } from '../../call/guarded-call.ts';
import { type Context, sweep, type Test } from '../../kit/index.ts';
import type { Signature } from '../../signature/signature.ts';
import { fault } from '../../support/finding.ts';
import { he, sy } from '../lapack/indefinite/indefinite.signatures.ts';
import { pftrf } from '../lapack/rfp/rfp.signatures.ts';
import * as po from '../lapack/solve/cholesky.signatures.ts';
import * as ge from '../lapack/solve/lu.signatures.ts';
import { gesdd, gesvd } from '../lapack/svd/drivers.signatures.ts';
import * as ev from '../lapack/symmetric/drivers.signatures.ts';
import * as st from '../lapack/symmetric/tridiagonal.signatures.ts';

/** Routines that do one thing in different storage. Each is compared with the first two, and with its other job. */
const kindred: readonly (readonly Signature[])[] = [
  [po.potrf, po.potf2, po.potrf2, po.pptrf, po.pbtrf, po.pbtf2, po.pttrf, pftrf],
  [po.posv, po.ppsv, po.pbsv, po.ptsv],
  [ge.getrf, ge.getf2, ge.getrf2, ge.gttrf],
  [ge.gesv, ge.gtsv],
  ...[sy, he].flatMap((f) => [
    [f.trf, f.tf2, f.ptrf],
    [f.sv, f.psv],
  ]),
  [ev.syev, ev.spev, ev.sbev, st.stev, st.steqr],
  [ev.syevd, ev.spevd, ev.sbevd, st.stevd, st.stedc],
  [gesvd],
  [gesdd],
];

/** The option that asks for vectors, if there is one: without them, and with. */
function jobsOf({ args }: Signature): Given[] {
  const key = ['jobz', 'compz', 'jobu'].find((name) => name in args);
  if (!key) return [{}];
  const wanted = [...'IVS'].find((letter) => args[key].spec.letters?.includes(letter));
  return [{ [key]: 'N' }, { [key]: wanted }];
}

/** A definite tridiagonal matrix with a NaN, which every storage can hold, as the arguments of any of these routines. */
function problemOf(n: number, entry: string, uplo: Uplo): Given {
  const [d, e] = [new Array<number>(n).fill(4), new Array<number>(n - 1).fill(1)];
  if (entry === 'beside') e[(n - 1) >> 1] = Number.NaN;
  else d[entry === 'first' ? 0 : n - 1] = Number.NaN;
  const a = Matrix.fromDiagonals(n, n, { [-1]: e, 0: d, 1: e });
  return { n, uplo, a, d, e, dl: e, du: e, kd: 1, b: Matrix.identity(n, 1), transr: 'N', jobvt: 'N' };
}

/** For each job of a routine: the call in words, and its INFO. */
function reportsOf(signature: Signature, problem: Given, { direct }: Context): { call: string; info: number }[] {
  const { caller, options } = direct(signature);
  const stored = signature === pftrf && { a: toRfp(problem.a as Matrix, { transr: 'N', uplo: problem.uplo as Uplo }) };
  return jobsOf(signature).map((job) => {
    const { info, complaint } = caller.run(
      { ...problem, ...stored, ...job },
      { ...options, patience: 2, input: 'nonfinite' },
    );
    const letters = Object.entries(job).map(([key, letter]) => ` with ${key.toUpperCase()} = ${letter}`);
    return { call: caller.routine.name + letters.join(''), info: complaint ? -complaint.position : info };
  });
}

const problems = sweep({ n: [2, 5, 33] })
  .generate(
    () => ({}),
    () => 'tridiagonal, with 4 on the diagonal, 1 beside it and one NaN',
  )
  .each({ nan: ['first', 'last', 'beside'], uplo: ['U', 'L'] });

export const nanAgreement: readonly Test[] = kindred.flatMap((family) =>
  family.map((signature) =>
    problems.test(signature, (context) => {
      const { n, nan, uplo, has, direct } = context;
      const problem = problemOf(n, nan, uplo);
      const peers = family.slice(0, 2).filter((peer) => peer !== signature && has(peer));
      const theirs = peers.flatMap((peer) => reportsOf(peer, problem, context));
      const own = reportsOf(signature, problem, context);
      const silent = own.find(({ info }) => info === 0);
      const loud = [...own, ...theirs].find(({ info }) => info > 0);
      direct(signature).expect.verdict(
        silent &&
          loud &&
          fault(
            'info',
            'variants agree on whether INFO reports a NaN',
            `${silent.call} gives INFO = 0, and ${loud.call} gives INFO = ${loud.info}`,
            'warning',
          ),
      );
    }),
  ),
);
