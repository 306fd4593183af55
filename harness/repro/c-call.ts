/** One recorded call as a C function. */
import { poisonSource } from '../call/memory.ts';
import type { RecordedArgument, RecordedCall } from '../run/cases/recorder.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import type { Results } from '../targets/common/dialect.ts';
import { interfaceCall, interfacePrototype } from './c-interface.ts';
import { cTypes } from './c-types.ts';

/** What of a call's behaviour the finding is about. */
export interface Watched {
  /** The results, to within this share of their largest entry. */
  readonly tolerance?: number;
  readonly strays: boolean;
  readonly info: boolean;
  /** Set if only a call that does not return shows it. */
  readonly dies?: boolean;
  /** Set if the call changes the floating-point state. */
  readonly state?: boolean;
}

export interface Dialect extends Results {
  readonly symbol: string;
  readonly integerWords: number;
}

export function literal(x: number, single: boolean): string {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? 'NAN' : x > 0 ? 'INFINITY' : '-INFINITY';
  // Nine digits hold a float exactly.
  const digits = Object.is(x, -0) ? '-0' : String(single ? Number(x.toPrecision(9)) : x);
  return (/[.e]/.test(digits) ? digits : `${digits}.`) + (single ? 'f' : '');
}

/** One argument's words as numbers of its C type. */
class Numbers {
  readonly type: string;
  /** Words in a number. */
  readonly size: number;
  /** A C name that no library header has taken. */
  readonly name: string;

  constructor(
    readonly parameter: Parameter,
    integerWords: number,
  ) {
    const { machine, name } = parameter;
    this.type = cTypes[machine];
    const isText = machine === 'character' && parameter.role === 'array';
    this.size = machine === 'f64' ? 2 : this.type === 'integer' ? integerWords : isText ? 1 / 4 : 1;
    this.name = /^(k|x|y|same|changed|array|expect|value|select|stat)$/.test(name) ? `${name}_` : name;
  }

  of(data: Int32Array): number[] {
    const { buffer } = data.slice();
    const { machine } = this.parameter;
    if (machine === 'f64' || machine === 'f32')
      return [...new (machine === 'f64' ? Float64Array : Float32Array)(buffer)];
    if (this.size < 1) return [...new Uint8Array(buffer)];
    return [...data]
      .filter((_, k) => k % this.size === 0)
      .map((word) => (machine === 'character' ? word & 0xff : word));
  }

  private text(x: number): string {
    if (this.type === 'char')
      return x > 32 && x < 127 && x !== 39 && x !== 92 ? `'${String.fromCharCode(x)}'` : `(char)${x}`;
    if (this.type === 'integer') return poisonSource(x) >= 0 ? 'POISON' : String(x);
    return literal(x, this.type === 'float');
  }

  list(data: Int32Array): string {
    const texts = this.of(data).map((x) => this.text(x));
    const rows = Array.from({ length: Math.ceil(texts.length / 4) }, (_, k) =>
      texts.slice(4 * k, 4 * k + 4).join(', '),
    );
    return rows.length > 1 ? `{\n      ${rows.join(',\n      ')}}` : `{${rows.join('') || 0}}`;
  }
}

function declaration(numbers: Numbers, { before, fence, offset, strays }: RecordedArgument): string[] {
  const { type, name, size, parameter } = numbers;
  if (parameter.role === 'selector') return [];
  if (parameter.role !== 'array' && strays.length === 0) return [`${type} ${name}[] = ${numbers.list(before)};`];
  const count = Math.max(before.length / size, fence === 'after' ? parameter.width : 0);
  const place =
    fence === 'after' ? 'PAGE_AFTER' : fence === 'before' ? 'PAGE_BEFORE' : `MARGINS${offset ? ` + ${offset}` : ''}`;
  const poison = before.every((word) => poisonSource(word) >= 0);
  const array = `${type} *${name} = array(${count} * sizeof(${type}), ${place}, ${poison ? 0 : `${name}_in`});`;
  return poison ? [array] : [`static const ${type} ${name}_in[] = ${numbers.list(before)};`, array];
}

function resultLines(numbers: Numbers, after: Int32Array, tolerance: number): string[] {
  const { type, name } = numbers;
  const values = numbers.of(after);
  const largest = values.reduce((most, x) => (Number.isFinite(x) ? Math.max(most, Math.abs(x)) : most), 0);
  const bound = type === 'integer' || type === 'char' ? 0 : tolerance === Infinity ? tolerance : tolerance * largest;
  return [
    `static const ${type} ${name}_out[] = ${numbers.list(after)};`,
    `RESULT(${name}, ${values.length}, ${name}_out, ${literal(bound, false)});`,
  ];
}

/** A SELECT that answers as it did for the nearest value that it was asked about. */
function selectorFunction(
  name: string,
  { precision }: Routine,
  { spec }: Parameter,
  { selections }: RecordedCall,
): string {
  const type = precision.single ? 'float' : 'double';
  const pointers = [...(precision.complex ? ['alpha'] : ['re', 'im']), ...(spec.pencil ? ['beta'] : [])];
  const asked = [precision.complex ? 'alpha[0], alpha[1]' : '*re, *im', spec.pencil ? '*beta' : '1'].join(', ');
  const rows = selections.map(
    ({ alpha, beta, chosen }) =>
      `{${[alpha.re, alpha.im, beta.re].map((x) => literal(x, false)).join(', ')}, ${Number(chosen)}}`,
  );
  return `static integer ${name}(${pointers.map((pointer) => `${type} *${pointer}`).join(', ')}) {
  static const double seen[][4] = {${[...new Set(rows)].join(',\n      ') || '{0}'}};
  double asked[] = {${asked}}, nearest = INFINITY, chosen = 0;
  for (size_t k = 0; k < sizeof seen / sizeof *seen; k++) {
    double apart = fabs(seen[k][0] - asked[0]) + fabs(seen[k][1] - asked[1]) + fabs(seen[k][2] - asked[2]);
    if (apart < nearest) nearest = apart, chosen = seen[k][3];
  }
  return chosen;
}\n\n`;
}

function valueType({ returns }: Routine, { doubles }: Dialect): string {
  if (!returns) return 'void';
  const type = returns.machine === 'f32' && doubles && returns.width === 1 ? 'double' : cTypes[returns.machine];
  return returns.width === 2 ? `${type} _Complex` : type;
}

export function prototype(routine: Routine, dialect: Dialect): string {
  if (routine.signature.abi) return interfacePrototype(routine, dialect.symbol);
  const types = routine.parameters.map(({ role, machine }) =>
    role === 'selector' ? 'void *' : `${cTypes[machine]} *`,
  );
  const lengths = routine.parameters.filter(({ machine }) => machine === 'character').map(() => 'size_t');
  const value = valueType(routine, dialect);
  const [returned, ...hidden] = dialect.first ? ['void', `${value} *`] : [value];
  return `${returned} ${dialect.symbol}(${[...hidden, ...types, ...lengths].join(', ')});`;
}

function callLine(routine: Routine, dialect: Dialect, args: readonly string[]): string {
  const value = `${valueType(routine, dialect)} value`;
  if (dialect.first) return `${value} = NAN;\n  ${dialect.symbol}(&value, ${args.join(', ')});`;
  return `${routine.returns ? `${value} = ` : ''}${dialect.symbol}(${args.join(', ')});`;
}

function valueLines({ value }: RecordedCall, tolerance: number): string[] {
  const parts = typeof value === 'object' ? [value.re, value.im] : [value ?? 0];
  const bound = tolerance * Math.max(...parts.map(Math.abs));
  return [
    `double result[] = {${parts.length === 2 ? '__real__ value, __imag__ value' : 'value'}}, result_out[] = {${parts.map((x) => literal(x, false)).join(', ')}};`,
    `RESULT(result, ${parts.length}, result_out, ${literal(Number.isFinite(bound) ? bound : 0, false)});`,
  ];
}

export function callFunction(
  name: string,
  routine: Routine,
  call: RecordedCall,
  watched: Watched,
  dialect: Dialect,
): string {
  const { parameters, returns } = routine;
  const all = parameters.map((parameter) => ({
    numbers: new Numbers(parameter, dialect.integerWords),
    ...call.args[parameter.index],
  }));
  const selector = parameters.find(({ role }) => role === 'selector');
  const passed = all.map(({ numbers }) => (numbers.parameter === selector ? `${name}_select` : numbers.name));
  const lengths = parameters.filter(({ machine }) => machine === 'character').map(() => '1');
  const strays = all.flatMap(({ numbers, strays }) =>
    watched.strays && strays.length > 0
      ? [{ ...numbers, at: numbers.type === 'char' ? 4 * strays[0] : Math.floor(strays[0] / numbers.size) }]
      : [],
  );
  const results = all.flatMap(({ numbers, after }) => {
    const { role, spec } = numbers.parameter;
    if (!after || after.length === 0) return [];
    // After a complaint from beneath it, a routine goes on with unset variables, and INFO may be anything.
    const settled = routine.name.replace('LAPACKE_', '').startsWith(call.complaint?.routine ?? '');
    if (role === 'info')
      return watched.info && settled ? resultLines(numbers, after, 0) : ['printf("  info = %ld\\n", (long)*info);'];
    if (call.query)
      return watched.info && role === 'array' && spec.length?.answer
        ? resultLines(numbers, after.subarray(0, numbers.size), 0)
        : [];
    const isResult = (role === 'array' || role === 'value') && spec.returned;
    return isResult && watched.tolerance !== undefined ? resultLines(numbers, after, watched.tolerance) : [];
  });
  // A function of LAPACKE has no INFO but its value.
  const valueTolerance = watched.tolerance ?? (watched.info && routine.signature.abi ? 0 : undefined);
  const lines = [
    ...all.flatMap(({ numbers, ...argument }) => declaration(numbers, argument)),
    ...strays.map(
      ({ type, name: own, at }) => `${type} ${own}_old;\n  memcpy(&${own}_old, &${own}[${at}], sizeof ${own}_old);`,
    ),
    `puts("${routine.signature.abi ? routine.name : routine.name.toUpperCase()}${call.query ? ', as a workspace query' : ''}:");`,
    'blamed = 0;',
    ...(watched.state ? ['fesetenv(FE_DFL_ENV);', 'long state = floating_point_state();'] : []),
    'poison_stack();',
    ...(routine.signature.abi
      ? interfaceCall(routine, dialect.symbol, passed, call)
      : [callLine(routine, dialect, [...passed, ...lengths])]),
    ...(watched.state ? ['expect(floating_point_state() != state);', 'fesetenv(FE_DFL_ENV);'] : []),
    // Where the bug is, the call does not get here.
    ...(call.args[0].after && !watched.dies ? [] : ['expect(0);']),
    ...results,
    ...(returns && call.args[0].after && valueTolerance !== undefined ? valueLines(call, valueTolerance) : []),
    ...(watched.info ? [`expect(blamed == ${call.complaint?.position ?? 0});`] : []),
    ...strays.map(({ name: own, at }) => `STRAY(${own}, ${at}, ${own}_old);`),
  ];
  const select = selector ? selectorFunction(`${name}_select`, routine, selector, call) : '';
  return `${select}static void ${name}(void) {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}
