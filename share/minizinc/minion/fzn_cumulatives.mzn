include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";
include "fzn_cumulatives_decomp.mzn";

% Under upper limits each machine is a cumulative resource, as long as no task gives anything back.
predicate fzn_cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r,
                          array[int] of var int: m, array[int] of var int: b, bool: is_upper, int: first_machine) =
  if is_upper /\ forall (amount in array1d(r) ++ array1d(b)) (has_bounds(amount) /\ lb(amount) >= 0) then
    forall (k in index_set(b)) (fzn_cumulative(s, d, [(m[i] = k) * r[i] | i in index_set(s)], b[k]))
  else
    fzn_cumulatives_decomp(s, d, r, m, b, is_upper)
  endif;
