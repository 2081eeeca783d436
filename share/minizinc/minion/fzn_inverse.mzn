include "minion_paths.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) = minion_any_inverse(f, g);
