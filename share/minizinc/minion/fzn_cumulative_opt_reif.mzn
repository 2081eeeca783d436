include "minion_tasks.mzn";

predicate fzn_cumulative_opt_reif(array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r,
                                  var int: b, var bool: holds) =
  holds <-> minion_optional_cumulative(s, d, r, b);

predicate fzn_cumulative_opt_imp(array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r,
                                 var int: b, var bool: holds) =
  holds -> minion_optional_cumulative(s, d, r, b);
