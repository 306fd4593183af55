/** The prototypes that a kernel must have, as a header for C and C++. */
import { abiOf, fortran } from '../signature/abi.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import { type Conventions, resultsIn, symbolIn } from '../targets/common/dialect.ts';
import { cTypes } from './c-types.ts';

const WIDTH = 100;

/** Names that LAPACK may give an argument, and C, C++ or their usual headers have taken. */
const TAKEN = /^(case|char|compl|complex|const|do|far|if|int|long|near|new|not|or|small|static|this|xor)$/;

const COMPLEX_TYPES = `#ifndef lapack_complex_double
#ifdef __cplusplus
#include <complex>
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#else
#define lapack_complex_float float _Complex
#define lapack_complex_double double _Complex
#endif
#endif`;

function typeOf({ machine, width }: Parameter, integer: string): string {
  const type = cTypes[machine];
  return type === 'integer' ? integer : width === 2 ? `lapack_complex_${type}` : type;
}

const nameOf = ({ name }: Parameter): string => (TAKEN.test(name) ? `${name}_` : name);

function declarationOf(parameter: Parameter, { precision }: Routine, integer: string): string {
  const { role, spec } = parameter;
  const name = nameOf(parameter);
  if (role === 'selector') {
    const number = `const ${precision.complex ? 'lapack_complex_' : ''}${precision.single ? 'float' : 'double'} *`;
    const count = (precision.complex ? 1 : 2) + (spec.pencil ? 1 : 0);
    return `${integer} (*${name})(${Array(count).fill(number).join(', ')})`;
  }
  const isInput = role === 'leading' || role === 'length' || (role !== 'info' && spec.write === false);
  return `${isInput ? 'const ' : ''}${typeOf(parameter, integer)} *${name}`;
}

function wrapped(head: string, parameters: readonly string[]): string {
  const lines = [`${head}(`];
  for (const [k, parameter] of parameters.entries()) {
    const word = parameter + (k + 1 < parameters.length ? ',' : ');');
    if (k > 0 && lines[lines.length - 1].length + word.length >= WIDTH) lines.push(`    ${word}`);
    else lines[lines.length - 1] += k > 0 ? ` ${word}` : word;
  }
  return lines.join('\n');
}

export function cHeader(routines: readonly Routine[], conventions: Conventions): string {
  const symbolOf = (name: string): string => symbolIn(conventions, name);
  const integer = conventions.integerBits === 64 ? 'int64_t' : 'int';
  const prototypes = routines.map((routine) => {
    const { name, returns, signature } = routine;
    const abi = abiOf(signature);
    const { doubles, first } = resultsIn(conventions, routine);
    const slots = abi.slotsOf(routine, first);
    const declared = slots.map((slot) => {
      if (slot.by === 'constant') return slot.declaration;
      if (slot.by === 'result') return `${typeOf(returns as Parameter, integer)} *result`;
      if (slot.by === 'address') return declarationOf(slot.parameter, routine, integer);
      return `${slot.codes ? 'int' : typeOf(slot.parameter, integer)} ${nameOf(slot.parameter)}`;
    });
    const value = returns && !slots.some(({ by }) => by === 'result') ? typeOf(returns, integer) : undefined;
    const type =
      value === 'float' && doubles && abi === fortran
        ? 'double'
        : value === integer && abi.firstIndex === 0
          ? 'size_t'
          : (value ?? (abi.reportsBy === 'returned' ? integer : 'void'));
    return wrapped(`${type} ${symbolOf(name)}`, declared);
  });
  const isComplex = prototypes.some((prototype) => prototype.includes('lapack_complex_'));
  const parts = [
    `/*
 * Written by lapack-check. A Fortran routine gets every argument by address, with matrices by columns and indices
 * from 1. A LOGICAL is an integer. Each option has a length at the end of the list, which may be ignored.
 */`,
    '#include <stddef.h>\n#include <stdint.h>',
    ...(isComplex ? [COMPLEX_TYPES] : []),
    '#ifdef __cplusplus\nextern "C" {\n#endif\n#ifdef __GNUC__\n#pragma GCC visibility push(default)\n#endif',
    ...prototypes,
    `/* Not for the kernel to define. On an illegal argument, set INFO to minus its position and call this. */
void ${symbolOf('xerbla')}(const char *name, const ${integer} *position, size_t name_length);`,
    '#ifdef __GNUC__\n#pragma GCC visibility pop\n#endif\n#ifdef __cplusplus\n}\n#endif',
  ];
  return `${parts.join('\n\n')}\n`;
}
