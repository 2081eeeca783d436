include "minion_tasks.mzn";

predicate fzn_disjunctive_strict_opt_reif(array[int] of var opt int: s, array[int] of var int: d, var bool: holds) =
  holds <-> minion_optional_strict_disjunctive(s, d);

predicate fzn_disjunctive_strict_opt_imp(array[int] of var opt int: s, array[int] of var int: d, var bool: holds) =
  holds -> minion_optional_strict_disjunctive(s, d);
