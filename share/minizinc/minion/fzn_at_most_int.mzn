predicate fzn_at_most_int(int: n, array[int] of var int: x, int: v);
