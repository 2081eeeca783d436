include "minion_tasks.mzn";

predicate fzn_disjunctive_opt_reif(array[int] of var opt int: s, array[int] of var int: d, var bool: holds) =
  holds <-> minion_optional_disjunctive(s, d);

predicate fzn_disjunctive_opt_imp(array[int] of var opt int: s, array[int] of var int: d, var bool: holds) =
  holds -> minion_optional_disjunctive(s, d);
