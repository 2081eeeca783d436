include "minion_paths.mzn";

predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: holds) =
  holds <-> minion_subcircuit(minion_positions(x, x));

predicate fzn_subcircuit_imp(array[int] of var int: x, var bool: holds) =
  holds -> minion_subcircuit(minion_positions(x, x));
