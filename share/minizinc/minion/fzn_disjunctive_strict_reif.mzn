include "minion_tasks.mzn";

predicate fzn_disjunctive_strict_reif(array[int] of var int: s, array[int] of var int: d, var bool: holds) =
  holds <-> minion_strict_disjunctive(s, d);

predicate fzn_disjunctive_strict_imp(array[int] of var int: s, array[int] of var int: d, var bool: holds) =
  holds -> minion_strict_disjunctive(s, d);
