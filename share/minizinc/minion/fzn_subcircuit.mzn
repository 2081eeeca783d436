include "minion_positions.mzn";

predicate minion_subcircuit(array[int] of var int: x);

predicate fzn_subcircuit(array[int] of var int: x) = minion_subcircuit(minion_positions(x, x));
