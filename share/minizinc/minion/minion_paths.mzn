predicate minion_circuit(array[int] of var int: x);
predicate minion_circuit_reif(array[int] of var int: x, var bool: holds);
predicate minion_circuit_imp(array[int] of var int: x, var bool: holds);

predicate minion_subcircuit(array[int] of var int: x);
predicate minion_subcircuit_reif(array[int] of var int: x, var bool: holds);
predicate minion_subcircuit_imp(array[int] of var int: x, var bool: holds);

predicate minion_inverse(array[int] of var int: f, array[int] of var int: g);
predicate minion_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: holds);
predicate minion_inverse_imp(array[int] of var int: f, array[int] of var int: g, var bool: holds);

% The entries of x are indices of the array a. In FlatZinc every array starts at 1, so they must be shifted with it.
function array[int] of var int: minion_positions(array[int] of var int: x, array[int] of var int: a) =
  [x[i] + 1 - min(index_set(a)) | i in index_set(x)];

predicate minion_any_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) = length(g) then minion_inverse(minion_positions(f, g), minion_positions(g, f)) else false endif;
