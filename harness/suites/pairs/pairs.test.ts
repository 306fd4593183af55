import { describeSuites } from '../../../fixtures/testing/suites.ts';
import { pairSuites } from './index.ts';

describeSuites(pairSuites);
