include "fzn_diffn.mzn";
include "fzn_diffn_reif.mzn";

% Each row is a box. Unless they are `strict`, one that has a side of 0 may lie anywhere, so diffn cannot take it.
predicate minion_boxes(array[int, int] of var int: at, array[int, int] of var int: size, bool: strict) =
  let {
    set of int: Boxes = index_set_1of2(at);
    set of int: Axes = index_set_2of2(at);
    set of int: Whole = {
      i | i in Boxes
      where card(Axes) = 2 /\ (strict \/ forall (a in Axes) (has_bounds(size[i, a]) /\ lb(size[i, a]) > 0))
    };
  } in
    fzn_diffn([at[i, min(Axes)] | i in Whole], [at[i, max(Axes)] | i in Whole],
              [size[i, min(Axes)] | i in Whole], [size[i, max(Axes)] | i in Whole]) /\
    forall (i in Boxes diff Whole, j in Boxes where j < i \/ j in Whole) (
      exists (a in Axes, k, other in {i, j} where k != other) (
        at[k, a] + size[k, a] <= at[other, a] \/ (not strict /\ size[k, a] = 0)
      )
    );

function array[int, int] of var int: minion_columns(array[int] of var int: left, array[int] of var int: right) =
  array2d(index_set(left), 1..2, [[left[i], right[i]][a] | i in index_set(left), a in 1..2]);
