/**
 * All that the solver could do without and still be right, each with the models that it serves. One stays only while it
 * gains about 15% on some model, which `npm run bench -- --without NAME` shows. The random tests draw the switches.
 */
// biome-ignore format: a table
export const SHORTCUTS = {
  // Simplification
  aliases: true,           // x = ±y + k is one variable: flattened models
  mergedSums: true,        // sumleq with sumgeq is one equation: nearly all Minion models
  namedFacts: true,        // a Boolean for x = 3 gets no variable: timetables
  lookupResults: true,     // a wide result starts with the values of the entries: scattered codes
  subSums: true,           // an equation less one within it: block designs
  tabulation: true,        // flattened arithmetic becomes a table: knights' moves
  puncturedSums: true,     // so does x + y != 3: peaceable queens
  smallChoices: true,      // and a disjunction of arithmetic: sequences linked by divisors
  valuePrecedence: true,   // interchangeable values first appear in order, in free search: colouring, bin packing
  // Arithmetic
  calculationTables: true, // a small quotient or remainder is a table: residues that must differ
  product: true,           // a product of three different variables: determinants
  remainder: true,         // a remainder is linear once its divisor is known: wide domains
  smallEquality: true,     // x = y + k within a word: codes at a Hamming distance
  differentFrom: true,     // one propagator for a variable's disequalities: queens in pairs
  // Counting
  countAtRoot: true,       // too few values are noticed before search: pigeonholes
  valueClauses: true,      // a permutation has a clause for each value: large sudokus, with learning
  smallMatching: true,     // a matching within a word: quasigroups
  trialMatching: true,     // a plain alldiff of large variables tries a matching: Golomb rulers
  hallIntervals: true,     // a plain alldiff of wide variables minds their bounds: crowds that search makes
  flowSums: true,          // a sum for each value, beside a gcc's flow: permutation arrays
  separations: true,       // x < y < z tells an nvalueleq that they differ: wide domains
  // Element
  smallElement: true,      // all within a word: semigroups
  constantElement: true,   // among constants: assignment with a matrix of costs
  watchedElement: true,    // among many variables: tours by successors
  twinElement: true,       // two with one index and one result: quasigroup identities
  flatIndex: true,         // holes pass between an index, its row and its column: lookups in matrices
  // Membership
  valueLiterals: true,     // one propagator for a large variable's x = k: thousands of them
  setConditions: true,     // and one for its sets: planning by numbered moves
  // Packing
  summedPackings: true,    // a sum for each bin is one packing: models that spell it out
  subsetSums: true,        // a load is a sum of some items: bins with little room to spare
  roundedSizes: true,      // a second packing, of sizes rounded to fill more bins: many large items
  // Scheduling
  orderBooleans: true,     // a Boolean for each pair's order: job shops
  precedences: true,       // detectable precedences: job shops with many jobs a machine
  heavyTasks: true,        // tasks that never fit together are disjunctive: tight resources
  overload: true,          // a window of time holds only so much work: parallel machines, strip packing
  shadows: true,           // rectangles are a cumulative along each axis: tight packing
  // Sums
  weightLimit: true,       // conditions against a constant: block designs
  weightTotal: true,       // conditions against a variable: knapsacks
  differences: true,       // x + k <= y: job shops
  longLinear: true,        // running totals: thousands of terms
  unequalSum: true,        // a sum that must miss a value: sum-free sets
  partialSums: true,       // a tree of subtotals, to learn about: long objectives
  pricedObjective: true,   // the cost plus multiples of other sums: a given number of edges to choose
  dotProducts: true,       // products of two rows of Booleans: block designs, as are the next three
  knownCounts: true,       // the rows' sums limit the product
  exclusiveProducts: true, // products known to be 0 are restored
  productMatrices: true,   // one row serves all its products
  // Tables
  binaryTable: true,       // on two variables: what tabulation makes
  supportClauses: true,    // as a few clauses: peaceable queens
  mergedRows: true,        // rows that differ in one column are one: peg solitaire
  rowTable: true,          // a few rows are simply scanned: the same
  // Search
  creep: true,             // bounds that chase each other are added up: wide domains
  bothEnds: true,          // the first pass also runs backwards: long chains of inequalities
  strides: true,           // galloping and bisecting: wide domains
  leaps: true,             // asking for half of what the objective has left: wide objectives
  proof: true,             // free search helps the model's order to end: a poor order
  walks: true,             // local search suggests values: car sequencing
  nearby: true,            // this and the next six are the tactics of free search: see tactics.ts
  stable: true,
  shuffled: true,
  focused: true,
  forgetful: true,
  byVariables: true,
  probing: true,
  cores: true,             // core-guided search: sums of penalties, most of which can be 0
  connectedNeighbourhoods: true, // of variables that share relations: curricula
  partialNeighbourhoods: true, // that keep only the narrow variables: choices with amounts
  timeNeighbourhoods: true, // of a stretch of time, or of a few values: curricula
  orderNeighbourhoods: true, // that keep the order of tasks, and not their times: flow shops with workers
  growingSteps: true,      // twice the last gain from one neighbourhood: vehicle routing
  hints: true,             // the model's hints come first: yesterday's plan
  greedy: true,            // the cheapest value of each term: large covers and tours
  variedThreads: true,     // every second thread saves no values: puzzles with a barren region
  threadsJoinOrder: true,  // rivals turn to the model's order: models on which learning does not pay
  // The linear relaxation
  relaxation: true,        // all of it: sums to minimise
  linearFeasibility: true, // also without an objective, if the model is all sums: tomography
  branching: true,         // branch and bound on its fractions
  diving: true,            // dives, and neighbourhoods of its solution
  nearbyDives: true,       // dives near the best solution: large models of amounts
  gomoryCuts: true,        // from rows of the tableau: cuts in graphs
  roundingCuts: true,      // from rows and their sums along a flow: lot sizing
  coverCuts: true,         // many short knapsack rows
  cliqueCuts: true,        // pairs that exclude each other: labels on a map
  subtourCuts: true,       // tours
};

export type Shortcut = keyof typeof SHORTCUTS;
export type Shortcuts = Readonly<typeof SHORTCUTS>;
