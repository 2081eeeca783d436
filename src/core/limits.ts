// Input past these limits is refused before it can exhaust the memory or the stack. minion-ir(5) lists them.

/** Constraints within constraints. Recursive code may spend a few frames on each level. */
export const MAX_NESTING = 500;
/** Brackets and braces in JSON: a level of `watched-or` takes three. */
export const MAX_JSON_DEPTH = 3 * MAX_NESTING + 10;
/** Indices of one matrix. */
export const MAX_RANK = 32;
export const MAX_VARIABLES = 20_000_000;
/** Names of one kind, and also distinct constants. Each are keys of a Map, and V8 allows 2^24 of those. */
export const MAX_NAMES = 16_000_000;
/** Rows, planes and so on of all the declared matrices together. */
export const MAX_ROWS = 5_000_000;
export const MAX_CONSTRAINTS = 20_000_000;
/** Entries of one vector, once its slices are spliced in. */
export const MAX_VECTOR_LENGTH = 20_000_000;
/** Entries of all of a model's vectors together. */
export const MAX_ENTRIES = 100_000_000;
/** Tuples in one list, and also the values in it. */
export const MAX_TUPLE_VALUES = 50_000_000;
export const MAX_NAME_LENGTH = 10_000;
/** Characters of one JSON record. */
export const MAX_RECORD_LENGTH = 2 ** 28;
/** Gzip input may unpack to this many bytes, or to MAX_GZIP_RATIO times its size if that is more. */
export const MAX_UNPACKED_BYTES = 2 ** 26;
export const MAX_GZIP_RATIO = 200;
/** Each thread holds a copy of the model. */
export const MAX_THREADS = 1024;

/** A limit as messages write it: `20,000,000`. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
