include "fzn_disjunctive.mzn";

% Here a task of no length may not lie inside another either.
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  fzn_disjunctive(s, d) /\
  forall (i, j in index_set(s) where i != j /\ not (has_bounds(d[i]) /\ lb(d[i]) > 0)) (
    d[i] > 0 \/ s[i] <= s[j] \/ s[i] >= s[j] + d[j]
  );
