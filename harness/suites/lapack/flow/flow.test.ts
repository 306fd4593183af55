import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { flowSuites } from './index.ts';

describeSuites(flowSuites, { unjudged: { 'dgesvd.a zgesvd.a': 'it holds vectors only with JOBU or JOBVT = O' } });
