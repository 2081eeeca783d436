/**
 * When each thing starts that only a long run reaches. Tests shrink these, so that tiny models cross them all.
 * Work is in the engine's units, of a few nanoseconds each.
 */
export const THRESHOLDS = {
  /** The work between pauses. */
  slice: 1e6,
  /** The work before a small engine moves into the kernel. With 0, any engine does at once. */
  firstKernel: 3e4,
  /** The bytes past which it leaves again. Of the kernel's 4 GB, the rest is for what may grow before the next pause. */
  kernelRoom: 2 ** 30,
  /** The changes within one level of a small engine that show a creep, and have its trails compacted. */
  trailExcess: 2 ** 20,
  /** The work before the first trial of learning. */
  firstTrial: 6e6,
  /** The most work between two trials, and the most that the subtree of one need have taken. */
  trialGap: 1e11,
  trialSample: 2e7,
  /** The learnt clauses at which some are first dropped. */
  firstReduction: 2000,
  /** The work of the first turn, when two searches share an engine. */
  firstTurn: 2.5e6,
  /** The work of an ordered search before free search starts on a proof beside it. */
  firstProof: 2e8,
  /** The fewest conflicts between restarts. */
  restartInterval: 50,
  /** The work for which free search first keeps to one tactic. */
  firstTactic: 1e7,
  /** The work of the first local search, and of the search before it. */
  firstWalk: 2e6,
  /** The work before free search builds the linear relaxation. */
  firstRelaxation: 2e6,
  /** Its least work before it seeks cuts. With 0, it does at once. */
  firstCuts: 5e5,
  /** In the model's order, the relaxation's work over that of the rest, until there is evidence of what it is worth. */
  relaxedShare: 1 / 32,
  /** The most rows of the relaxation that a certificate has its checker remember. */
  maxLemmas: 1e5,
  /** Past this many facts a certificate uses their numbers again, so that neither solver nor checker keeps more. */
  maxFacts: 2 ** 18,
  /** The most cores that get a total. */
  maxCores: 4096,
  /** The values of a large domain that are tried one by one before search takes longer strides. */
  singleSteps: 32,
  /** The solutions in a row that must come cheaply before free search leaps towards the objective's best. */
  cheapSolutions: 8,
  /** A variable that spans more keeps only its bounds, however few its values. */
  maxSpanWithHoles: Infinity,
  /** The most values of solutions that may wait for their turn to be written: 16 MB. */
  bufferValues: 2 ** 22,
};

export type Thresholds = Readonly<typeof THRESHOLDS>;
