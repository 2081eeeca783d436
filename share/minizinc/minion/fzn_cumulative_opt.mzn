include "minion_tasks.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r,
                             var int: b) =
  minion_optional_cumulative(s, d, r, b);
