import { type Suite, suitesAt } from '../../../kit/index.ts';
import { blockSizes } from '../solve/system.ts';
import { solverTests, triangleInverseTest } from './plain.ts';
import { bands, triangles } from './problems.ts';
import { blockedTest, scaledTest } from './scaled.ts';
import * as t from './triangular.signatures.ts';

const suite = suitesAt(30);

export const triangularSuites: readonly Suite[] = [
  suite(
    'tr',
    'Triangular equations',
    triangleInverseTest(t.trtri, triangles.orSingular.each({ tuning: blockSizes })),
    triangleInverseTest(t.trti2, triangles.regular),
    solverTests({ trs: t.trtrs, rfs: t.trrfs, con: t.trcon }, triangles),
    scaledTest(t.latrs, triangles.all),
    blockedTest(triangles.all),
  ),
  suite(
    'tp',
    'Triangular equations in packed storage',
    triangleInverseTest(t.tptri, triangles.orSingular),
    solverTests({ trs: t.tptrs, rfs: t.tprfs, con: t.tpcon }, triangles),
    scaledTest(t.latps, triangles.all),
  ),
  suite(
    'tb',
    'Triangular band equations',
    solverTests({ trs: t.tbtrs, rfs: t.tbrfs, con: t.tbcon }, bands),
    scaledTest(t.latbs, bands.all),
  ),
];
