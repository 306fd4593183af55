import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { svdSuites } from './index.ts';

describeSuites(svdSuites);
