/** The families that lapacke.h has, in 3.11 or since, each by its double-precision member. Their arguments follow from lapacke.ts. */

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const lapackeFamilies: ReadonlySet<string> = words(`
  dbbcsd dbdsdc dbdsqr dbdsvdx ddisna dgbbrd dgbcon dgbequ dgbequb dgbrfs dgbsv dgbsvx dgbtrf dgbtrs dgebak dgebal
  dgebrd dgecon dgecxx dgeequ dgeequb dgees dgeesx dgeev dgeevx dgehrd dgejsv dgelq dgelq2 dgelqf dgels dgelsd dgelss
  dgelsy dgemlq dgemqr dgemqrt dgeqlf dgeqp3 dgeqpf dgeqr dgeqr2 dgeqrf dgeqrfp dgeqrt dgeqrt2 dgeqrt3 dgerfs dgerqf
  dgesdd dgesv dgesvd dgesvdq dgesvdx dgesvj dgesvx dgetf2 dgetrf dgetrf2 dgetri dgetrs dgetsls dgetsqrhrt dggbak
  dggbal dgges dgges3 dggesx dggev dggev3 dggevx dggglm dgghd3 dgghrd dgglse dggqrf dggrqf dggsvd dggsvd3 dggsvp
  dggsvp3 dgtcon dgtrfs dgtsv dgtsvx dgttrf dgttrs dhgeqz dhsein dhseqr dlacn2 dlacpy dlag2s dlamch dlangb dlange
  dlansy dlantr dlapmr dlapmt dlapy2 dlapy3 dlarfb dlarfg dlarft dlarfx dlarnv dlartgp dlartgs dlascl dlaset dlasrt
  dlassq dlaswp dlauum dopgtr dopmtr dorbdb dorcsd dorcsd2by1 dorgbr dorghr dorglq dorgql dorgqr dorgrq dorgtr
  dorgtsqr_row dorhr_col dormbr dormhr dormlq dormql dormqr dormrq dormrz dormtr dpbcon dpbequ dpbrfs dpbstf dpbsv
  dpbsvx dpbtrf dpbtrs dpftrf dpftri dpftrs dpocon dpoequ dpoequb dporfs dposv dposvx dpotrf dpotrf2 dpotri dpotrs
  dppcon dppequ dpprfs dppsv dppsvx dpptrf dpptri dpptrs dpstrf dptcon dpteqr dptrfs dptsv dptsvx dpttrf dpttrs dsbev
  dsbev_2stage dsbevd dsbevd_2stage dsbevx dsbevx_2stage dsbgst dsbgv dsbgvd dsbgvx dsbtrd dsfrk dsgesv dspcon dspev
  dspevd dspevx dspgst dspgv dspgvd dspgvx dsposv dsprfs dspsv dspsvx dsptrd dsptrf dsptri dsptrs dstebz dstedc dstegr
  dstein dstemr dsteqr dsterf dstev dstevd dstevr dstevx dsycon dsycon_3 dsyconv dsyequb dsyev dsyev_2stage dsyevd
  dsyevd_2stage dsyevr dsyevr_2stage dsyevx dsyevx_2stage dsygst dsygv dsygv_2stage dsygvd dsygvx dsyrfs dsysv
  dsysv_aa dsysv_aa_2stage dsysv_rk dsysv_rook dsysvx dsyswapr dsytrd dsytrf dsytrf_aa dsytrf_aa_2stage dsytrf_rk
  dsytrf_rook dsytri dsytri2 dsytri2x dsytri_3 dsytrs dsytrs2 dsytrs_3 dsytrs_aa dsytrs_aa_2stage dsytrs_rook dtbcon
  dtbrfs dtbtrs dtfsm dtftri dtfttp dtfttr dtgevc dtgexc dtgsen dtgsja dtgsna dtgsyl dtpcon dtpmqrt dtpqrt dtpqrt2
  dtprfb dtprfs dtptri dtptrs dtpttf dtpttr dtrcon dtrevc dtrexc dtrrfs dtrsen dtrsna dtrsyl dtrsyl3 dtrtri dtrtrs
  dtrttf dtrttp dtzrzf slag2d zhecon zhecon_3 zheequb zherfs zhesv zhesv_aa zhesv_aa_2stage zhesv_rk zhesvx zheswapr
  zhetrf zhetrf_aa zhetrf_aa_2stage zhetrf_rk zhetrf_rook zhetri zhetri2 zhetri2x zhetri_3 zhetrs zhetrs2 zhetrs_3
  zhetrs_aa zhetrs_aa_2stage zhetrs_rook zhpcon zhprfs zhpsv zhpsvx zhptrf zhptri zhptrs zlacgv zlacp2 zlacrm zlanhe
  zlarcm zrot zsyr
`);
