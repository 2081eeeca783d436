include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";
include "fzn_disjunctive.mzn";
include "fzn_disjunctive_reif.mzn";

% The value of a start that is known to be absent cannot be asked for.
function array[int] of var int: minion_starts(array[int] of var opt int: s) =
  [if is_fixed(occurs(t)) /\ not fix(occurs(t)) then 0 else deopt(t) endif | t in s];

% An absent task uses nothing, or takes no time.
function array[int] of var int: minion_if_present(array[int] of var opt int: s, array[int] of var int: amounts) =
  [occurs(s[i]) * amounts[i] | i in index_set(s)];

predicate minion_optional_cumulative(array[int] of var opt int: s, array[int] of var int: d,
                                     array[int] of var int: r, var int: b) =
  fzn_cumulative(minion_starts(s), array1d(d), minion_if_present(s, r), b);

predicate minion_optional_disjunctive(array[int] of var opt int: s, array[int] of var int: d) =
  forall (length in d) (length >= 0) /\ fzn_disjunctive(minion_starts(s), minion_if_present(s, d));

% What the strict forms add: a task of no length may not lie inside another either.
predicate minion_no_instant_inside(array[int] of var int: s, array[int] of var int: d,
                                   array[int] of var bool: is_present) =
  forall (i in index_set(s) where not (has_bounds(d[i]) /\ lb(d[i]) > 0), j in index_set(s) where j != i) (
    not is_present[i] \/ not is_present[j] \/ d[i] > 0 \/ s[i] <= s[j] \/ s[i] >= s[j] + d[j]
  );

predicate minion_strict_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  fzn_disjunctive(s, d) /\ minion_no_instant_inside(array1d(s), array1d(d), [true | t in s]);

predicate minion_optional_strict_disjunctive(array[int] of var opt int: s, array[int] of var int: d) =
  minion_optional_disjunctive(s, d) /\ minion_no_instant_inside(minion_starts(s), array1d(d), [occurs(t) | t in s]);
