include "fzn_regular.mzn";

% The symbols are an index set of d, and so a range.
predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d,
                          int: q0, set of int: F) =
  minion_regular([x[i] + 1 - min(S) | i in index_set(x)], Q, card(S), array1d(d), q0, F);
