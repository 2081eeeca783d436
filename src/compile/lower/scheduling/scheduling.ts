import { eitherOrder, type Intervals, pairsBelow, waysApart } from "../../../constraints/separation.js";
import { highest, lowest, MAX_VALUE } from "../../../core/domain.js";
import { FAR } from "../../../core/integer.js";
import type { Term } from "../../../core/term.js";
import type { Variable } from "../../../engine/cells.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import type { Store } from "../../../engine/store.js";
import { OnProbation } from "../../../propagators/counting/on-probation.js";
import { Overload } from "../../../propagators/scheduling/overload.js";
import { DetectablePrecedences } from "../../../propagators/scheduling/precedences.js";
import { SeparateRectangles } from "../../../propagators/scheduling/rectangles.js";
import { type Resource, Timetable } from "../../../propagators/scheduling/timetable.js";
import { relate } from "../../relate.js";
import { type Cumulative, or, type Rectangles } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";

/** Up to this many tasks or rectangles, each pair gets Booleans for its order, to learn and branch on. */
const MAX_WITH_BOOLEANS = 120;

const least = ({ aliases }: Context, term: Term): number => lowest(aliases.domainOf(term));
const most = ({ aliases }: Context, term: Term): number => highest(aliases.domainOf(term));

const only = ({ starts, lengths }: Intervals, tasks: readonly number[]): Intervals => ({
  starts: tasks.map((task) => starts[task]),
  lengths: tasks.map((task) => lengths[task]),
});

function mayOverlap(context: Context, { starts, lengths }: Intervals, i: number, j: number): boolean {
  const reaches = (a: number, b: number): boolean =>
    most(context, starts[a]) + most(context, lengths[a]) > least(context, starts[b]);
  return reaches(i, j) && reaches(j, i);
}

export function postCumulative(context: Context, relation: Cumulative, guard: Condition): void {
  const { lengths, uses, capacity } = relation;
  const tasks = [...uses.keys()].filter((task) => most(context, uses[task]) > 0 && most(context, lengths[task]) > 0);
  const tasksUses = tasks.map((task) => uses[task]);
  addTimetable(context, only(relation, tasks), tasksUses, capacity, guard);
  // The heaviest tasks, as long as no two of them fit together, are a disjunctive resource too.
  const use = (task: number): number => least(context, uses[task]);
  const heavy = tasks
    .sort((a, b) => use(b) - use(a))
    .filter(
      (task, i, sorted) => use(task) > 0 && (i === 0 || use(sorted[i - 1]) + use(task) > most(context, capacity)),
    );
  if (heavy.length > 1 && context.shortcuts.heavyTasks) postDisjunctive(context, only(relation, heavy), guard);
}

function addTimetable(
  context: Context,
  tasks: Intervals,
  uses: readonly Term[],
  capacity: Term,
  guard: Condition,
): void {
  const { engine, space } = context;
  if (uses.reduce((total, use) => total + most(context, use), 0) <= least(context, capacity)) return;
  const [starts, lengths] = [space.variablesOf(tasks.starts), space.variablesOf(tasks.lengths)];
  const resource = { starts, lengths, uses: space.variablesOf(uses), capacity: space.variable(capacity) };
  addGuarded(engine, new Timetable(engine, resource), guard);
  if (guard === TRUE && starts.length > 2 && context.shortcuts.overload && hasExactEnergies(engine.store, resource))
    engine.add(new OnProbation(engine, new Overload(engine, resource)));
}

/** Whether no sum of lengths times uses can come near the end of exact arithmetic. */
function hasExactEnergies(store: Store, { starts, lengths, uses, capacity }: Resource): boolean {
  const first = starts.reduce((min, x) => Math.min(min, store.min(x)), Infinity);
  const last = starts.reduce((max, x, task) => Math.max(max, store.max(x) + Math.abs(store.max(lengths[task]))), first);
  const height = uses.reduce((total, x) => total + store.max(x), Math.abs(store.max(capacity)));
  return height * (last - first) < FAR / 4;
}

export function postDisjunctive(context: Context, given: Intervals, guard: Condition): void {
  const { engine, space } = context;
  const lasting = [...given.lengths.keys()].filter((task) => most(context, given.lengths[task]) > 0);
  const tasks = only(given, lasting);
  if (lasting.length > MAX_WITH_BOOLEANS || !context.shortcuts.orderBooleans) {
    const one = space.constantTerm(1);
    addTimetable(context, tasks, new Array(lasting.length).fill(one), one, guard);
  } else for (const [i, j] of pairsBelow(lasting.length)) postOrder(context, tasks, i, j, guard);
  if (lasting.length <= 2 || !context.shortcuts.precedences) return;
  const [starts, lengths] = [space.variablesOf(tasks.starts), space.variablesOf(tasks.lengths)];
  for (const sign of [1, -1]) addGuarded(engine, new DetectablePrecedences(engine, starts, lengths, sign), guard);
}

function postOrder(context: Context, tasks: Intervals, i: number, j: number, guard: Condition): void {
  if (!mayOverlap(context, tasks, i, j)) return;
  if (guard !== TRUE || least(context, tasks.lengths[i]) <= 0 || least(context, tasks.lengths[j]) <= 0) {
    context.post(or(waysApart(tasks, i, j).map(relate)), guard);
    return;
  }
  const [forwards, backwards] = eitherOrder(tasks, i, j).map(relate);
  const isFirst = context.space.newCondition();
  context.post(forwards, isFirst);
  context.post(backwards, not(isFirst));
}

export function postRectangles(context: Context, { across, up }: Rectangles, guard: Condition): void {
  const { engine, space } = context;
  if (across.starts.length > MAX_WITH_BOOLEANS || !context.shortcuts.orderBooleans) {
    const sides = (key: keyof Intervals): Variable[] =>
      space.variablesOf(across[key].flatMap((term, i) => [term, up[key][i]]));
    addGuarded(engine, new SeparateRectangles(engine, sides("starts"), sides("lengths")), guard);
  } else {
    for (const [i, j] of pairsBelow(across.starts.length)) {
      if (!mayOverlap(context, across, i, j) || !mayOverlap(context, up, i, j)) continue;
      context.post(or([...eitherOrder(across, i, j), ...eitherOrder(up, i, j)].map(relate)), guard);
    }
  }
  if (across.starts.length <= 2 || across.lengths.concat(up.lengths).some((size) => least(context, size) < 0)) return;
  addShadow(context, across, up, guard);
  addShadow(context, up, across, guard);
}

/** The rectangles that any line crosses must fit, side by side, into the extent of all of them along that line. */
function addShadow(context: Context, along: Intervals, { starts, lengths }: Intervals, guard: Condition): void {
  const low = starts.reduce((min, start) => Math.min(min, least(context, start)), Infinity);
  const high = starts.reduce((max, start, i) => Math.max(max, most(context, start) + most(context, lengths[i])), low);
  if (high - low <= MAX_VALUE && context.shortcuts.shadows)
    addTimetable(context, along, lengths, context.space.constantTerm(high - low), guard);
}
