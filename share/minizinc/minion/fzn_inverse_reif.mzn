include "minion_paths.mzn";

predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: holds) =
  holds <-> minion_any_inverse(f, g);

predicate fzn_inverse_imp(array[int] of var int: f, array[int] of var int: g, var bool: holds) =
  holds -> minion_any_inverse(f, g);
