/** C's name for each kind of number. A reproducer defines `integer`. */
export const cTypes = {
  f64: 'double',
  f32: 'float',
  integer: 'integer',
  logical: 'integer',
  character: 'char',
} as const;
