include "minion_positions.mzn";

predicate minion_inverse(array[int] of var int: f, array[int] of var int: invf);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  length(f) = length(invf) /\
  if length(f) = length(invf) then minion_inverse(minion_positions(f, invf), minion_positions(invf, f)) endif;
