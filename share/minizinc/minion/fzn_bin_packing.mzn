include "minion_bins.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  minion_within(minion_like_bins(c, bin), bin, w);
