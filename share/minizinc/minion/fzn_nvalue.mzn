predicate minion_nvalue(var int: n, array[int] of var int: x);

% A Boolean for each value is something to learn about, as long as the values are few.
predicate fzn_nvalue(var int: n, array[int] of var int: x) =
  if length(x) > 0 /\ forall (v in x) (has_bounds(v)) /\ sum (v in x) (dom_size(v)) <= 100000 then
    n = sum (value in dom_array(x)) (exists (v in x) (v = value)) /\
    % The Booleans do not show that too many variables crowd on too few values.
    if has_bounds(n) /\ 2 * lb(n) > length(x) then minion_nvalue(n, x) endif
  else
    minion_nvalue(n, x)
  endif;
