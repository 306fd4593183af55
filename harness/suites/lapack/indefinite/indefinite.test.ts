import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { indefiniteSuites } from './index.ts';

describeSuites(indefiniteSuites);
