include "minion_bins.mzn";

predicate fzn_bin_packing_capa_reif(array[int] of int: c, array[int] of var int: bin, array[int] of int: w,
                                    var bool: holds) =
  minion_loads_between([], c, bin, w, holds);
