include "minion_boxes.mzn";

predicate fzn_diffn_k_reif(array[int, int] of var int: at, array[int, int] of var int: size, var bool: holds) =
  holds <-> minion_boxes(at, size, true);

predicate fzn_diffn_k_imp(array[int, int] of var int: at, array[int, int] of var int: size, var bool: holds) =
  holds -> minion_boxes(at, size, true);
