include "count_eq.mzn";
include "fzn_all_different_int.mzn";
include "fzn_all_different_int_reif.mzn";
include "fzn_global_cardinality.mzn";
include "fzn_global_cardinality_reif.mzn";

% The value of x, but `own` for each exception. A lookup passes holes both ways, and needs an entry for each value.
function var int: minion_unless(var int: x, set of int: exceptions, int: own) =
  if ub(x) - lb(x) <= 1000 then
    array1d(lb(x)..ub(x), [if v in exceptions then own else v endif | v in lb(x)..ub(x)])[x]
  elseif x in exceptions then own
  else x
  endif;

% Each variable gets a value above all others to stand for its exceptions. That runs faster than a flow.
predicate minion_different_except(array[int] of var int: x, set of int: exceptions) =
  if length(x) > 0 /\ forall (v in x) (has_bounds(v)) then
    let { int: top = ub_array(x); array[int] of var int: listed = array1d(x); } in
      fzn_all_different_int([minion_unless(listed[i], exceptions, top + i) | i in index_set(listed)])
  else
    forall (i, j in index_set(x) where i < j) (x[i] in exceptions \/ x[i] != x[j])
  endif;

predicate minion_distribute(array[int] of var int: counts, array[int] of var int: cover, array[int] of var int: x) =
  if is_fixed(cover) then fzn_global_cardinality(x, fix(cover), counts)
  else forall (i in index_set(cover)) (count_eq(x, cover[i], counts[i]))
  endif;
