/** What a reproducer of CBLAS or LAPACKE does otherwise than one of a Fortran routine. */
import type { RecordedCall } from '../run/cases/recorder.ts';
import { abiOf, NO_CODE, type Slot } from '../signature/abi.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import { cTypes } from './c-types.ts';

const typeOf = ({ machine, width }: Parameter): string => cTypes[machine] + (width === 2 ? ' _Complex' : '');

const slotsOf = (routine: Routine): readonly Slot[] => abiOf(routine.signature).slotsOf(routine, false);

function resultType(routine: Routine): string {
  const { returns, signature } = routine;
  if (!returns) return abiOf(signature).reportsBy === 'returned' ? 'integer' : 'void';
  return returns.width === 2 ? 'void' : returns.machine === 'integer' ? 'size_t' : typeOf(returns);
}

export function interfacePrototype(routine: Routine, symbol: string): string {
  const types = slotsOf(routine).map((slot) => {
    if (slot.by === 'constant') return 'int';
    return slot.by !== 'value' ? 'void *' : slot.codes ? 'int' : typeOf(slot.parameter);
  });
  return `${resultType(routine)} ${symbol}(${types.join(', ')});`;
}

/** `names` are the program's arrays for the parameters. A function's result is left in `value`. */
export function interfaceCall(
  routine: Routine,
  symbol: string,
  names: readonly string[],
  call: RecordedCall,
): string[] {
  const { returns, parameters, signature } = routine;
  const { layout, reportsBy } = abiOf(signature);
  const args = slotsOf(routine).map((slot) => {
    if (slot.by === 'result') return '&value';
    if (slot.by === 'constant')
      return call.condition === 'illegal-layout'
        ? `${slot.illegal} /* no layout */`
        : `${slot.value} /* ${layout}-major */`;
    const { index, width } = slot.parameter;
    if (slot.by === 'address') return names[index];
    if (!slot.codes)
      return width === 2 ? `__builtin_complex(${names[index]}[0], ${names[index]}[1])` : `*${names[index]}`;
    return String(slot.codes[String.fromCharCode(call.args[index].before[0]).toUpperCase()] ?? NO_CODE);
  });
  const made = `${symbol}(${args.join(', ')});`;
  if (reportsBy === 'returned') {
    const result = returns ? `${typeOf(returns)} value` : '*info';
    return [`begin_lapacke(${Number(call.condition === 'nan-check')});`, `${result} = ${made}`, 'in_lapacke = 0;'];
  }
  if (!returns) return [made];
  if (returns.width === 2) return [`${typeOf(returns)} value = NAN;`, made];
  const sizes = parameters.filter(({ machine }) => machine === 'integer').map(({ index }) => `*${names[index]} > 0`);
  const fromOne = `value += value || (${sizes.join(' && ')}); /* Counted from 1. */`;
  return [`${resultType(routine)} value = ${made}`, ...(returns.machine === 'integer' ? [fromOne] : [])];
}

const CBLAS = `void cblas_xerbla(int position, const char *name, const char *format, ...) {
  printf("  cblas_xerbla(%d, %s)\\n", position, name);
  if (!blamed) blamed = position;
}`;

const lapacke = (nanSwitch: string, stops: boolean): string => `static __thread int in_lapacke;

static void begin_lapacke(int nan_check) {
  void (*set)(int) = dlsym(RTLD_DEFAULT, "${nanSwitch}");
  if (set) set(nan_check);
  in_lapacke = 1;
}

#if defined __GLIBC__ && !defined __SANITIZE_ADDRESS__
/* What LAPACKE allocates is filled with NaN, and has a guard and room for an overrun after it. */
void *__libc_malloc(size_t), __libc_free(void *);
enum { GUARD = 1024, BLOCKS = 64, STOPS = ${Number(stops)} };
static __thread struct { unsigned char *start; size_t bytes; } blocks[BLOCKS];

void *malloc(size_t bytes) {
  int k = 0;
  while (k < BLOCKS && blocks[k].start) k++;
  if (!in_lapacke || k == BLOCKS || bytes >> 30) return __libc_malloc(bytes);
  unsigned char *start = blocks[k].start = __libc_malloc(17 * bytes + 32 * GUARD);
  if (start) memset(start, 0xff, blocks[k].bytes = bytes);
  for (int i = 0; start && i < GUARD; i++) start[bytes + i] = 1 + i % 251;
  return start;
}

void free(void *start) {
  for (int k = 0; start && k < BLOCKS; k++) {
    if (blocks[k].start != start) continue;
    for (int i = 0; STOPS && i < GUARD; i++) {
      if (blocks[k].start[blocks[k].bytes + i] == 1 + i % 251) continue;
      printf("REPRODUCED: the library wrote past %zu bytes that it had from malloc\\n", blocks[k].bytes);
      _exit(1);
    }
    blocks[k].start = 0;
  }
  __libc_free(start);
}
#endif`;

/** `stops` is set if an overrun of the library's own memory is the failure that is looked for. */
export function interfaceSupport({ signature }: Routine, symbolOf: (name: string) => string, stops: boolean): string[] {
  if (!signature.abi) return [];
  return [signature.abi.reportsBy === 'returned' ? lapacke(symbolOf('LAPACKE_set_nancheck'), stops) : CBLAS];
}
