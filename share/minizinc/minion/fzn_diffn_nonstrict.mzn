include "minion_boxes.mzn";

predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
                              array[int] of var int: dy) =
  minion_boxes(minion_columns(x, y), minion_columns(dx, dy), false);
