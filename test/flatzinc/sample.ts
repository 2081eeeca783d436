export const FLATZINC = `% Every part of the language.
predicate minion_table_int(array [int] of var int: x, array [1..4] of set of {1,3}: t, var 0.5..1.5: f);
int: n = 0x2;
bool: yes = true;
set of int: odd = {1,3};
array [1..4] of int: rows = [1,2,3,-0o1];
array [1..2] of set of int: sets = [1..0,odd];
var 1..3: x :: output_var :: mzn_path("a \\"string\\"; % with marks");
var {-1,2}: _y :: var_is_introduced;
var bool: b::output_var;
var int: free;
var 0 .. 9: same :: output_var = x;
array [1..2] of var 0..1: old :: output_array([0..1]);
array [1..4] of var int: m :: output_array([1..2,5..6]) = [x,_y,n,old[2]];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint minion_table_int([x,_y],rows) :: domain; % a comment, with (brackets)
constraint set_in_reif(x,sets[2],b) :: defines_var(b);
constraint array_var_int_element(x,m,free);
constraint int_div(_y,n,old[1]);
solve :: restart_geometric(1.5e0,100)
  :: seq_search([bool_search([b,yes],input_order,indomain_max,complete),int_search(m,first_fail,indomain_min)])
  maximize free;
`;
