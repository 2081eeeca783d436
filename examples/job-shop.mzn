% Each job visits every machine once, in an order of its own. Finish them all as early as possible.
include "disjunctive.mzn";

set of int: Job = 1..4;
set of int: Step = 1..3;
array[Job, Step] of Step: machine = [| 1, 2, 3 | 2, 1, 3 | 3, 1, 2 | 1, 3, 2 |];
array[Job, Step] of int: duration = [| 5, 3, 6 | 4, 4, 2 | 7, 2, 5 | 3, 4, 6 |];

array[Job, Step] of var 0..sum(duration): start;
var 0..sum(duration): makespan = max(j in Job)(start[j, 3] + duration[j, 3]);

constraint forall (j in Job, s in 1..2) (start[j, s] + duration[j, s] <= start[j, s + 1]);
constraint forall (m in Step) (
  disjunctive([start[j, s] | j in Job, s in Step where machine[j, s] = m],
              [duration[j, s] | j in Job, s in Step where machine[j, s] = m])
);

solve minimize makespan;

output ["makespan \(makespan)\n"] ++ ["job \(j) starts at \(start[j, ..])\n" | j in Job];
