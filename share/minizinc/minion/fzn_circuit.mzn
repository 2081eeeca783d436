include "minion_paths.mzn";

predicate fzn_circuit(array[int] of var int: x) = minion_circuit(minion_positions(x, x));
