include "minion_tasks.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  minion_optional_strict_disjunctive(s, d);
