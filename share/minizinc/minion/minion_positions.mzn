% The entries of x are indices of the array a. In FlatZinc every array starts at 1, so they must be shifted with it.
function array[int] of var int: minion_positions(array[int] of var int: x, array[int] of var int: a) =
  [x[i] + 1 - min(index_set(a)) | i in index_set(x)];
