include "minion_positions.mzn";

predicate minion_subcircuit_reif(array[int] of var int: x, var bool: b);

predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: b) = minion_subcircuit_reif(minion_positions(x, x), b);
