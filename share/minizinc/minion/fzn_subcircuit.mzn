include "minion_paths.mzn";

predicate fzn_subcircuit(array[int] of var int: x) = minion_subcircuit(minion_positions(x, x));
