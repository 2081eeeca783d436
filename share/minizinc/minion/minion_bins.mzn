predicate minion_bin_packing(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w);

% In FlatZinc the loads start at 1, so the bins are shifted with them.
predicate minion_loads(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w) =
  forall (b in bin) (b in index_set(load)) /\
  if length(load) > 0 then
    minion_bin_packing(array1d(load), [b + 1 - min(index_set(load)) | b in bin], array1d(w))
  endif;

% A load may be too large for a variable, though not for a sum.
test minion_loads_fit(array[int] of int: w) = sum(w) <= 2147483647;

% So may a capacity, and then it is the other items that are summed.
predicate minion_load_at_most(int: b, array[int] of var int: bin, array[int] of int: w, var int: most) =
  if is_fixed(most) /\ not minion_loads_fit([fix(most)]) then
    sum (i in index_set(bin)) (w[i] * (bin[i] != b)) >= sum(w) - most
  else sum (i in index_set(bin)) (w[i] * (bin[i] = b)) <= most
  endif;

predicate minion_within(array[int] of int: c, array[int] of var int: bin, array[int] of int: w) =
  if minion_loads_fit(w) then
    let { array[index_set(c)] of var 0..sum(w): load; } in
      forall (b in index_set(c)) (load[b] <= c[b]) /\ minion_loads(load, bin, w)
  else minion_loads_between([], c, bin, w, true)
  endif;

function array[int] of int: minion_like_bins(int: c, array[int] of var int: bin) =
  if length(bin) = 0 then [] else array1d(lb_array(bin)..ub_array(bin), [c | b in lb_array(bin)..ub_array(bin)]) endif;

% For a reified packing. The loads exist whether or not it holds, since an item that has no bin counts in the nearest.
predicate minion_loads_between(array[int] of var int: least, array[int] of var int: most,
                               array[int] of var int: bin, array[int] of int: w, var bool: holds) =
  let { set of int: Bins = index_set(most); } in
    if card(Bins) > 0 /\ minion_loads_fit(w) then
      let { array[Bins] of var 0..sum(w): load; } in
        minion_loads(load, [max(min(Bins), min(max(Bins), b)) | b in bin], w) /\
        (holds <-> forall (b in bin) (b in Bins) /\
                   forall (b in Bins) (load[b] <= most[b]) /\ forall (b in index_set(least)) (load[b] >= least[b]))
    else
      holds <-> forall (b in bin) (b in Bins) /\
                forall (b in Bins) (minion_load_at_most(b, bin, w, most[b])) /\
                forall (b in index_set(least)) (sum (i in index_set(bin)) (w[i] * (bin[i] = b)) >= least[b])
    endif;
