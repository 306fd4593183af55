import { describeSuites } from '../../../fixtures/testing/suites.ts';
import { blasSuites } from './index.ts';

describeSuites(blasSuites);
