include "minion_positions.mzn";

predicate minion_circuit(array[int] of var int: x);

predicate fzn_circuit(array[int] of var int: x) = minion_circuit(minion_positions(x, x));
