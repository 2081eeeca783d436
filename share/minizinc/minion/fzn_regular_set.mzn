include "fzn_regular.mzn";

% The symbols are an index set of d, and so a range.
predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d,
                          int: q0, set of int: F) =
  fzn_regular([v + 1 - min(S) | v in x], Q, card(S), array2d(1..Q, 1..card(S), array1d(d)), q0, F);

% The standard library declares this older name, and expects its body in this file.
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d,
                      int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);
