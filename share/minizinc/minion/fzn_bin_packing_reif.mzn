include "minion_bins.mzn";

predicate fzn_bin_packing_reif(int: c, array[int] of var int: bin, array[int] of int: w, var bool: holds) =
  minion_loads_between([], minion_like_bins(c, bin), bin, w, holds);
