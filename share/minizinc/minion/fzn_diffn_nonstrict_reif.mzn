include "minion_boxes.mzn";

predicate fzn_diffn_nonstrict_reif(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
                                   array[int] of var int: dy, var bool: holds) =
  holds <-> minion_boxes(minion_columns(x, y), minion_columns(dx, dy), false);

predicate fzn_diffn_nonstrict_imp(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
                                  array[int] of var int: dy, var bool: holds) =
  holds -> minion_boxes(minion_columns(x, y), minion_columns(dx, dy), false);
