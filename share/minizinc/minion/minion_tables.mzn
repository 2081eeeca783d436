predicate minion_table_int(array[int] of var int: x, array[int] of int: rows);
predicate minion_table_int_reif(array[int] of var int: x, array[int] of int: rows, var bool: holds);
predicate minion_table_int_imp(array[int] of var int: x, array[int] of int: rows, var bool: holds);

predicate minion_table_bool(array[int] of var bool: x, array[int] of bool: rows);
predicate minion_table_bool_reif(array[int] of var bool: x, array[int] of bool: rows, var bool: holds);
predicate minion_table_bool_imp(array[int] of var bool: x, array[int] of bool: rows, var bool: holds);
