include "minion_tasks.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
  minion_optional_disjunctive(s, d);
