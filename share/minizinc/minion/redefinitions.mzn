% Set variables become Booleans, by MiniZinc's own translation.
include "nosets.mzn";

% Half reification: if r holds, the constraint does. It takes half the propagation of a reified sum or conjunction.
% Comparisons with a constant are left reified, since the solver has a literal for each and adds no variable.
predicate int_lin_eq_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
