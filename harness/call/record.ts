/** The numbers that the TypeScript and the AssemblyScript side of a call agree on. Both languages compile this file. */

/** Roles of an argument. */
export const VALUE = 0;
export const ARRAY = 1;
export const LEADING = 2;
export const LENGTH = 3;
export const SELECTOR = 4;
export const INFO = 5;

/** Machine types. */
export const F64 = 0;
export const F32 = 1;
export const I32 = 2;
export const I64 = 3;
export const CHARACTER = 4;

/** Storage schemes. */
export const VECTOR = 0;
export const STRIDED = 1;
export const FULL = 2;
export const BAND = 3;
export const PACKED = 4;

/** What a signature says of an argument, as bits. */
export const INPUT = 1;
export const RETURNED = 2;
export const LIST = 4;
/** A length follows it, or it is that length. */
export const SIZED = 8;
/** That length may be −1. */
export const QUERIED = 16;
/** The documentation gives a least length. */
export const HAS_LEAST = 32;
/** A query may write here, though it is an input. */
export const ANSWERS = 64;
export const TAKES_FILLER = 128;
/** Entries may stay unwritten, with a warning or freely. */
export const GAPS = 256;
export const FREE_GAPS = 512;
/** Its size says nothing of the class of input. */
export const BOUND = 1024;
/** After a call the array's first entry holds a length that would do. */
export const LENGTH_ON_EXIT = 2048;
/** A band whose leading dimension counts the columns of its array, which is transposed for the call. */
export const TURNED = 1 << 20;

/** How a call is laid out, as bits. */
export const QUERY = 1;
/** The arrays that no query answers in lie ready, from the query before. */
export const AFTER_QUERY = 2;
export const OVERRIDES = 4;
export const LOWER_CASE = 8;
export const FENCE_AFTER = 16;
export const FENCE_BEFORE = 32;
export const FILLER = 64;
/** The option `offset` lies above the other bits, from this one on. */
export const OFFSET_BIT = 16;

/** Why a call cannot be made. A refusal is one of these plus the argument's index. */
export const MISSING = 1 << 8;
export const ILLEGAL = 2 << 8;
export const NOT_REAL = 3 << 8;
export const TOO_LONG = 4 << 8;
export const TOO_LARGE = 5 << 8;
export const NO_MEMORY = 6 << 8;

/** What a call did to an argument, as bits. */
export const CHANGED = 1;
export const STRAY_WRITE = 2;
export const POISONED = 4;
export const OUT_OF_RANGE = 8;
export const NO_ANSWER = 16;
/** It is an integer that nothing may be built on. */
export const BROKEN = 32;
export const NO_LENGTH_ON_EXIT = 64;

/** What the floating-point inputs of a call are like: places in `inputClasses`. */
export const ORDINARY = 0;
export const EXTREME = 1;
export const NONFINITE = 3;

/** Where an array's input comes from, if it has one. */
export const GIVEN = 1;
export const HELD = 2;

/** Operations of a formula. A node is one of these, three operands and a double. */
export const NODE_WORDS = 6;
export const CONSTANT = 0;
export const ARGUMENT = 1;
export const CHOICE = 2;
export const OR = 3;
export const AND = 4;
export const NOT = 5;
export const FLOOR = 6;
export const CEIL = 7;
export const ABS = 8;
export const LOG2 = 9;
export const NONZERO = 10;
export const EQUAL = 11;
export const UNEQUAL = 12;
export const BELOW = 13;
export const AT_MOST = 14;
export const ABOVE = 15;
export const AT_LEAST = 16;
export const PLUS = 17;
export const MINUS = 18;
export const TIMES = 19;
export const OVER = 20;
export const REMAINDER = 21;
export const MIN = 22;
export const MAX = 23;

/** Words of guard on each side of an array. */
export const GUARD = 32;
/** The largest page size in use, in words. */
export const PAGE = 16384;
export const MOST_ARGUMENTS = 64;
/** A word that is a quiet NaN as a float and as either half of a double. Its last byte names an argument. */
export const POISON = 0x7ff8a500;
/**
 * The bits that make it quiet, as a float and as a double. The guards around an array lack the one for its type, since
 * arithmetic in place, such as C(i, j) += x, leaves a quiet NaN as it was.
 */
export const QUIET_FLOAT = 0x400000;
export const QUIET_DOUBLE = 0x80000;
