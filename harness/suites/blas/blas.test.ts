import { describeSuites } from '../../../fixtures/testing/suites.ts';
import { blasSuites } from './index.ts';

describeSuites(blasSuites, { unjudged: { 'zrotg.b': 'an input of the complex routine, which the guards watch' } });
