include "minion_automata.mzn";

predicate fzn_regular_reif(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0,
                           set of int: F, var bool: holds) =
  holds <-> minion_regular(x, Q, S, array1d(d), q0, F);

predicate fzn_regular_imp(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0,
                          set of int: F, var bool: holds) =
  holds -> minion_regular(x, Q, S, array1d(d), q0, F);
