% Each three entries of `moves` are a state, a symbol and a state to which that symbol may lead.
predicate minion_automaton(array[int] of var int: x, array[int] of int: moves, int: q0, set of int: F);
predicate minion_automaton_reif(array[int] of var int: x, array[int] of int: moves, int: q0, set of int: F,
                                var bool: holds);
predicate minion_automaton_imp(array[int] of var int: x, array[int] of int: moves, int: q0, set of int: F,
                               var bool: holds);

% State 0 rejects.
predicate minion_dfa(array[int] of var int: x, array[int, int] of int: d, int: q0, set of int: F) =
  minion_automaton(x, [
    [q, s, d[q, s]][k] | q in index_set_1of2(d), s in index_set_2of2(d) where d[q, s] != 0, k in 1..3
  ], q0, F);

predicate minion_nfa(array[int] of var int: x, array[int, int] of set of int: d, int: q0, set of int: F) =
  minion_automaton(x, [
    [q, s, next][k] | q in index_set_1of2(d), s in index_set_2of2(d), next in d[q, s], k in 1..3
  ], q0, F);

% A diagram starts at node 1 and ends at node 0.
predicate minion_diagram(array[int] of var int: x, array[int] of int: level, array[int] of int: from,
                         array[int] of set of int: label, array[int] of int: to) =
  minion_automaton(x, [
    [from[e], s, to[e]][k] | e in index_set(from), s in label[e] intersect dom(array1d(x)[level[from[e]]]), k in 1..3
  ], 1, {0});

% The commonest case, whose table is passed on as it is.
predicate minion_regular(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);
predicate minion_regular_reif(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F,
                              var bool: holds);
predicate minion_regular_imp(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F,
                             var bool: holds);
