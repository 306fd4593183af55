import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { symmetricSuites } from './index.ts';

describeSuites(symmetricSuites, {
  unjudged: {
    [`dsygv_2stage.a zhegv_2stage.a
      dsyev_2stage.a zheev_2stage.a dsyevd_2stage.a zheevd_2stage.a dsbev_2stage.z zhbev_2stage.z dsbevd_2stage.z
      zhbevd_2stage.z dsyevx_2stage.z zheevx_2stage.z dsyevx_2stage.ifail zheevx_2stage.ifail dsyevr_2stage.z
      zheevr_2stage.z dsyevr_2stage.isuppz zheevr_2stage.isuppz dsbevx_2stage.z zhbevx_2stage.z dsbevx_2stage.q
      zhbevx_2stage.q dsbevx_2stage.ifail zhbevx_2stage.ifail`]: 'the two-stage drivers compute no vectors',
  },
});
