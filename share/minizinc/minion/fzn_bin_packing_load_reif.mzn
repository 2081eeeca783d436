include "minion_bins.mzn";

predicate fzn_bin_packing_load_reif(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w,
                                    var bool: holds) =
  minion_loads_between(load, load, bin, w, holds);
