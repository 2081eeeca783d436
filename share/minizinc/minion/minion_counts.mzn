include "count_eq.mzn";
include "fzn_all_different_int.mzn";
include "fzn_all_different_int_reif.mzn";
include "fzn_global_cardinality.mzn";
include "fzn_global_cardinality_reif.mzn";
include "fzn_global_cardinality_low_up.mzn";
include "fzn_global_cardinality_low_up_reif.mzn";

% A flow has a node for each value. Where those are many, each exception becomes a new value of its own instead.
predicate minion_different_except(array[int] of var int: x, set of int: exceptions) =
  if length(x) = 0 then true
  elseif not forall (v in x) (has_bounds(v)) then
    forall (i, j in index_set(x) where i < j) (x[i] in exceptions \/ x[i] != x[j])
  else
    let { set of int: Counted = dom_array(x) diff exceptions; int: top = ub_array(x); } in
      if card(Counted) <= 1000 + 2 * length(x) then
        fzn_global_cardinality_low_up(x, [v | v in Counted], [0 | v in Counted], [1 | v in Counted])
      else
        fzn_all_different_int([
          let { var int: v = array1d(x)[i]; } in if v in exceptions then top + i else v endif | i in 1..length(x)
        ])
      endif
  endif;

predicate minion_distribute(array[int] of var int: counts, array[int] of var int: cover, array[int] of var int: x) =
  if is_fixed(cover) then fzn_global_cardinality(x, fix(cover), counts)
  else forall (i in index_set(cover)) (count_eq(x, cover[i], counts[i]))
  endif;
