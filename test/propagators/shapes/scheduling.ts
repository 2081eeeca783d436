import { addMaybeControlled, interval, is, type Shape } from "./shape.js";

/** Times are spread by a scale, so that each way to store a variable is met, and short tasks face long steps. */
function tasks(g, count) {
  const scale = g.pick([1, 1, 1, 12, 5000]);
  const origin = g.pick([0, -3, 2 ** 31 - 1 - 8 * scale]);
  const starts = g.list(count, () =>
    g.variable(interval(g.between(0, 3), g.between(2, 4)).map((t) => origin + scale * t)),
  );
  const lengths = g.list(count, () => (g.chance(20) ? 1 : scale * g.between(1, 4)));
  lengths[0] = g.chance(50) ? g.variable([0, 1, 3].map((length) => scale * length)) : lengths[0];
  return [starts, lengths];
}

function cumulative(g) {
  const uses = g.list(4, (i) => (i === 1 && g.chance(50) ? g.variable([0, 2, 3]) : g.between(1, 2)));
  return addMaybeControlled(
    g,
    "cumulative",
    ...tasks(g, 4),
    uses,
    g.chance(30) ? g.variable([1, 3, 4]) : g.between(2, 4),
  );
}

/** Short tasks, with few compulsory parts, whose work about fills the time that they have. */
function busyResource(g) {
  const scale = g.pick([1, 1, 12, 5000]);
  const origin = g.pick([0, -3, 2 ** 31 - 1 - 8 * scale]);
  const starts = g.list(5, () => g.variable(interval(g.between(0, 1), 3).map((t) => origin + scale * t)));
  const lengths = g.list(5, (i) =>
    i === 0 && g.chance(50) ? g.variable([0, scale, 2 * scale]) : scale * g.between(1, 2),
  );
  const uses = g.list(5, (i) => (i === 1 && g.chance(50) ? g.variable([0, 1, 2]) : g.pick([1, 1, 2])));
  g.add({ name: "cumulative", args: [starts, lengths, uses, g.chance(30) ? g.variable([2, 3]) : 2] });
  return {};
}

/** More tasks than get a Boolean for each pair. All but a few are fixed, with gaps between them. */
function manyTasks(g) {
  const fixed = g.list(125, (i) => 10 + 3 * i);
  const starts = g.list(3, () => g.variable([...interval(4, 4), ...g.list(3, (i) => 30 * i + g.between(9, 14))]));
  g.add({ name: "disjunctive", args: [[...starts, ...fixed], g.list(128, (i) => (i < 3 ? g.between(1, 3) : 1))] });
  return {};
}

function rectangles(g) {
  const places = () => g.list(3, () => g.variable(interval(0, g.between(2, 3))));
  const sizes = () => g.list(3, () => (g.chance(10) ? g.variable([0, 2]) : g.between(1, 2)));
  return addMaybeControlled(g, "diffn", places(), places(), sizes(), sizes());
}

/** Two rectangles are to be placed at the end of a row of more than get Booleans for each pair. */
function manyRectangles(g) {
  const side = (open, fixed) => [...g.list(2, open), ...g.list(120, fixed)];
  const place = () => g.variable(interval(g.between(-2, 0), 3));
  const size = (i) => (i === 0 && g.chance(50) ? g.variable([-1, 1, 3]) : g.between(1, 2));
  return addMaybeControlled(
    g,
    "diffn",
    side(place, (i) => 1 + i),
    side(place, (i) => i % 3),
    side(size, () => 1),
    side(size, () => 1),
  );
}

export const SCHEDULING: Record<string, Shape> = {
  "a tight resource": { count: 30, reaches: is("Timetable"), make: cumulative },
  "more work than time": { count: 18, reaches: is("Overload"), make: busyResource },
  "tasks on one machine": {
    count: 60,
    reaches: is("DetectablePrecedences"),
    make: (g) => addMaybeControlled(g, "disjunctive", ...tasks(g, 4)),
  },
  "too many tasks to order in pairs": { count: 2, reaches: is("Timetable"), make: manyTasks },
  "crowded rectangles": { count: 4, reaches: is("Linear"), make: rectangles },
  "too many rectangles to separate in pairs": { count: 2, reaches: is("SeparateRectangles"), make: manyRectangles },
};
