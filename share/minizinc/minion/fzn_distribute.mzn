include "minion_counts.mzn";

predicate fzn_distribute(array[int] of var int: counts, array[int] of var int: cover, array[int] of var int: x) =
  minion_distribute(counts, cover, x);
