include "minion_counts.mzn";

predicate fzn_alldifferent_except_reif(array[int] of var int: x, set of int: exceptions, var bool: holds) =
  holds <-> minion_different_except(x, exceptions);

predicate fzn_alldifferent_except_imp(array[int] of var int: x, set of int: exceptions, var bool: holds) =
  holds -> minion_different_except(x, exceptions);
