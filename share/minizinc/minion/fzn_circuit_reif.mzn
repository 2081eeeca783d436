include "minion_paths.mzn";

predicate fzn_circuit_reif(array[int] of var int: x, var bool: holds) =
  holds <-> minion_circuit(minion_positions(x, x));

predicate fzn_circuit_imp(array[int] of var int: x, var bool: holds) = holds -> minion_circuit(minion_positions(x, x));
