include "minion_boxes.mzn";

predicate fzn_diffn_nonstrict_k(array[int, int] of var int: at, array[int, int] of var int: size) =
  minion_boxes(at, size, false);
