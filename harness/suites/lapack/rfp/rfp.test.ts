import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { rfpSuites } from './index.ts';

describeSuites(rfpSuites);
