import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { pairSuites } from './index.ts';

describeSuites(pairSuites, {
  unjudged: { 'dtgsja.ncycle ztgsja.ncycle': 'only the library knows how many cycles it took' },
});
