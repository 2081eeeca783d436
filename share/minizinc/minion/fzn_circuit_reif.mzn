include "minion_positions.mzn";

predicate minion_circuit_reif(array[int] of var int: x, var bool: b);

predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) = minion_circuit_reif(minion_positions(x, x), b);
