include "minion_automata.mzn";

predicate fzn_regular_set_reif(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0,
                               set of int: F, var bool: holds) =
  holds <-> minion_dfa(x, d, q0, F);

predicate fzn_regular_set_imp(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0,
                              set of int: F, var bool: holds) =
  holds -> minion_dfa(x, d, q0, F);

% The name before MiniZinc 2.6.
predicate fzn_regular_reif(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0,
                           set of int: F, var bool: holds) =
  holds <-> minion_dfa(x, d, q0, F);
