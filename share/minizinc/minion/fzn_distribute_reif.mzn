include "minion_counts.mzn";

predicate fzn_distribute_reif(array[int] of var int: counts, array[int] of var int: cover, array[int] of var int: x,
                              var bool: holds) =
  holds <-> minion_distribute(counts, cover, x);

predicate fzn_distribute_imp(array[int] of var int: counts, array[int] of var int: cover, array[int] of var int: x,
                             var bool: holds) =
  holds -> minion_distribute(counts, cover, x);
