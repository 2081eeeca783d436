include "minion_automata.mzn";

predicate fzn_mdd_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
                       array[int] of set of int: label, array[int] of int: to, var bool: holds) =
  holds <-> minion_diagram(x, level, from, label, to);

predicate fzn_mdd_imp(array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
                      array[int] of set of int: label, array[int] of int: to, var bool: holds) =
  holds -> minion_diagram(x, level, from, label, to);
