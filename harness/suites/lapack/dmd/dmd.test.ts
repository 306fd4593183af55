import { describeCaseIds } from '../../../../fixtures/testing/suites.ts';
import { dmdSuites } from './index.ts';

// No library of CI has these routines. fixtures/testing/newer runs their suite on a port.
describeCaseIds(dmdSuites);
