import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { triangularSuites } from './index.ts';

describeSuites(triangularSuites);
