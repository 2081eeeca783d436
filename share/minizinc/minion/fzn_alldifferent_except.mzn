include "minion_counts.mzn";

predicate fzn_alldifferent_except(array[int] of var int: x, set of int: exceptions) =
  minion_different_except(x, exceptions);
