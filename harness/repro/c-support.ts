/** The part of a reproducer that does not depend on the case. */

export const includes = `#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>`;

const VECTORS = Array.from({ length: 16 }, (_, k) => k);

export const support = `/* What an argument holds where the routine may not read it: NaN, or an absurd integer. */
#define POISON 0x7ff8a5ff
enum { PAGE_AFTER = -2, PAGE_BEFORE, MARGINS };

static int reproduced = 1, finished, may_stop;
static integer blamed;

/* An array of exactly this many bytes, between poisoned margins or against an inaccessible page.
   MARGINS + k lies k bytes past a 64-byte boundary. */
void *array(size_t bytes, int place, const void *data) {
#ifdef __SANITIZE_ADDRESS__
  size_t shift = place > 0 ? place : 0;
  void *block = memset((char *)malloc(shift + (bytes ? bytes : 16)) + shift, 0xff, bytes);
  return data ? memcpy(block, data, bytes) : block;
#endif
  size_t page = 1 << 16, room = (2 * bytes / page + 2) * page;
  char *start = mmap(0, 2 * room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED || mprotect(start += page, 2 * room, PROT_READ | PROT_WRITE)) _exit(2);
  for (size_t k = 0; k < room / 2; k++) ((int32_t *)start)[k] = POISON;
  char *first = place == PAGE_BEFORE ? start : place == PAGE_AFTER ? start + 2 * room - bytes : start + room + place;
  return data ? memcpy(first, data, bytes) : first;
}

/* So that a variable which the routine leaves unset holds the same in every run. */
__attribute__((noinline)) void poison_stack(void) {
  volatile int32_t below[1 << 14];
  for (size_t k = 0; k < sizeof below / sizeof *below; k++) below[k] = POISON;
#ifdef __x86_64__
  __asm__ volatile(".irp k,${VECTORS}; pcmpeqd %%xmm\\\\k, %%xmm\\\\k; .endr"
                   ::: ${VECTORS.map((k) => `"xmm${k}"`).join(', ')});
#endif
}

void expect(int as_recorded) { reproduced &= as_recorded; }

/* Prints a result, and sees whether it is the recorded one to within a tolerance. */
#define RESULT(name, count, recorded, tolerance) do { \\
    int same = 1; \\
    printf("  %s =", #name); \\
    for (long k = 0; k < count; k++) { \\
      double x = name[k], y = recorded[k]; \\
      if (k < 8) printf(" %.17g", x); \\
      same &= x == y || (isnan(x) && isnan(y)) || fabs(x - y) <= tolerance; \\
    } \\
    printf("%s%s\\n", count > 8 ? " ..." : "", same ? "" : "  (differs from the failing run)"); \\
    expect(same); \\
  } while (0)

/* Sees whether an entry that the routine may not change has changed. */
#define STRAY(name, index, old) do { \\
    int changed = memcmp(&name[index], &old, sizeof old) != 0; \\
    printf("  %s[%ld] %s\\n", #name, (long)(index), changed ? "WAS WRITTEN" : "is untouched"); \\
    expect(changed); \\
  } while (0)

void XERBLA(const char *name, const integer *position, size_t length) {
  printf("  XERBLA(%.*s, %ld)\\n", (int)(length < 32 ? length : 6), name, (long)*position);
  if (!blamed) blamed = *position;
}

static void died(int signal) {
  const char *text = signal == SIGALRM ? "REPRODUCED: the call does not return\\n" : "REPRODUCED: the call crashed\\n";
  _exit(write(1, text, strlen(text)) ? 1 : 2);
}

static void exited(void) {
  if (finished) return;
  puts(may_stop ? "REPRODUCED: the library ended the process" : "Not reproduced: the library ended the process");
  _exit(may_stop);
}

static void watch(unsigned seconds) {
  int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM};
  setvbuf(stdout, 0, _IONBF, 0);
  /* Endless recursion leaves no stack for the handler. */
  static char spare[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, 0);
  for (int k = 0; k < 6; k++) sigaction(signals[k], &(struct sigaction){.sa_handler = died, .sa_flags = SA_ONSTACK}, 0);
  atexit(exited);
  alarm(seconds);
}`;

export const sanitizerOptions = `/* A sanitizer's report ends the program with 1, and the arrays are never freed. */
const char *__asan_default_options(void) { return "detect_leaks=0"; }
const char *__ubsan_default_options(void) { return "halt_on_error=1"; }`;

export const stateReader = `#include <fenv.h>

/* The modes, and on x86-64 which registers of the x87 stack are in use. Sticky flags are left out. */
static long floating_point_state(void) {
#ifdef __x86_64__
  unsigned short x87[14];
  __asm__ volatile("fnstenv %0" : "=m"(x87));
  return (long)(__builtin_ia32_stmxcsr() & 0xffc0) << 32 | (long)x87[4] << 16 | x87[0];
#else
  volatile double least = 0x1p-1022, third = least / 3;
  return (long)fegetround() << 32 | (long)fegetexcept() << 1 | (third == 0);
#endif
}`;

/** ILAENV or ILAENV2STAGE with the answers of the failing run. `answers` are C statements. */
export const enquiry = (symbol: string, answers: readonly string[]): string => {
  const parameters =
    'integer *ispec, char *name, char *opts, integer *n1, integer *n2, integer *n3, integer *n4, size_t l1, size_t l2';
  return `/* The block sizes of the failing run. */
integer ${symbol}(${parameters}) {
${answers.map((answer) => `  ${answer}\n`).join('')}  integer (*own)(${parameters}) = dlsym(RTLD_NEXT, "${symbol}");
  return own ? own(ispec, name, opts, n1, n2, n3, n4, l1, l2) : 1;
}`;
};
