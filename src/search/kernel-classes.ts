import { Creep } from "../engine/creep/creep.js";
import { Engine } from "../engine/engine.js";
import { History } from "../engine/learning/history.js";
import { Learner } from "../engine/learning/learner.js";
import { Subscriptions } from "../engine/subscriptions.js";
import { Arithmetic } from "../propagators/arithmetic/arithmetic.js";
import { DifferentFrom } from "../propagators/arithmetic/different-from.js";
import { Equality, SmallEquality } from "../propagators/arithmetic/equality.js";
import { Maximum } from "../propagators/arithmetic/maximum.js";
import { Product } from "../propagators/arithmetic/product.js";
import { Remainder } from "../propagators/arithmetic/remainder.js";
import { AllDifferent } from "../propagators/counting/all-different.js";
import { Cardinality } from "../propagators/counting/cardinality.js";
import { DistinctBounds } from "../propagators/counting/distinct-bounds.js";
import { FewValues } from "../propagators/counting/few-values.js";
import { ManyValues } from "../propagators/counting/many-values.js";
import { Matching } from "../propagators/counting/matching.js";
import { OnProbation } from "../propagators/counting/on-probation.js";
import { SmallMatching } from "../propagators/counting/small-matching.js";
import { ConstantElement } from "../propagators/element/constant-element.js";
import { Element } from "../propagators/element/element.js";
import { EntrySupports } from "../propagators/element/entry-supports.js";
import { FlatIndex } from "../propagators/element/flat-index.js";
import { SmallElement } from "../propagators/element/small-element.js";
import { TwinElement } from "../propagators/element/twin-element.js";
import { WatchedElement } from "../propagators/element/watched-element.js";
import { Guarded } from "../propagators/logic/guarded.js";
import { Member } from "../propagators/membership/member.js";
import { Segments } from "../propagators/membership/segments.js";
import { SetConditions } from "../propagators/membership/set-conditions.js";
import { ValueLiterals } from "../propagators/membership/value-literals.js";
import { BinLoads } from "../propagators/packing/bin-loads.js";
import { SubsetSums } from "../propagators/packing/subset-sums.js";
import { Circuit } from "../propagators/paths/circuit.js";
import { Inverse } from "../propagators/paths/inverse.js";
import { Overload } from "../propagators/scheduling/overload.js";
import { DetectablePrecedences } from "../propagators/scheduling/precedences.js";
import { SeparateRectangles } from "../propagators/scheduling/rectangles.js";
import { Timetable } from "../propagators/scheduling/timetable.js";
import { BitRow } from "../propagators/sums/bit-row.js";
import { Differences } from "../propagators/sums/differences.js";
import { DotProduct } from "../propagators/sums/dot-product.js";
import { Linear } from "../propagators/sums/linear.js";
import { LongLinear } from "../propagators/sums/long-linear.js";
import { UnequalSum } from "../propagators/sums/unequal-sum.js";
import { WeightLimit } from "../propagators/sums/weight-limit.js";
import { WeightTotal } from "../propagators/sums/weight-total.js";
import { BinaryTable } from "../propagators/tables/binary-table.js";
import { CompactTable } from "../propagators/tables/compact-table.js";
import { RowTable } from "../propagators/tables/row-table.js";
import { FrameUpdate } from "../propagators/vectors/frame-update.js";
import { Lex } from "../propagators/vectors/lex.js";
import { RepeatedLex } from "../propagators/vectors/repeated-lex.js";
import { Relaxation } from "../relaxation/relaxation.js";
import { ActivityBrancher } from "./free/activity-brancher.js";
import { ActivityGuide } from "./free/activity-guide.js";
import { CoreSums } from "./free/cores/core-sums.js";
import { Phases } from "./free/phases.js";
import { RestartingSearch } from "./free/restarting-search.js";
import { FixedRestarts, GlueRestarts, LubyRestarts } from "./free/restarts.js";
import { Walker } from "./free/walker.js";
import { Improvement } from "./improvement.js";
import { ChoicePoint } from "./ordered/branch-stack.js";
import { LeapingBrancher } from "./ordered/leaping-brancher.js";
import { LearningTrials } from "./ordered/learning-trials.js";
import { OrderedBrancher } from "./ordered/ordered-brancher.js";
import { TreeSearch } from "./ordered/tree-search.js";

/**
 * The classes that have `@entry` methods, or that translated code reaches through a base class or an interface.
 * A propagator that is missing here still works, in JavaScript.
 */
// biome-ignore format: a list
export const KERNEL_CLASSES = {
  Engine, Subscriptions, History, Learner, Creep, Improvement, Relaxation, CoreSums,
  AllDifferent, Arithmetic, BinaryTable, BitRow, Cardinality, Circuit, CompactTable, ConstantElement,
  DetectablePrecedences, DifferentFrom, DistinctBounds, DotProduct, Element, Equality, FewValues, FlatIndex, Differences,
  FrameUpdate, Guarded, Inverse, Lex, Linear, LongLinear, ManyValues, Matching, Maximum, Member, EntrySupports, OnProbation,
  BinLoads, SubsetSums, Overload, Product, Remainder, RepeatedLex, RowTable, Segments, SeparateRectangles, SetConditions, SmallElement, SmallEquality,
  SmallMatching, Timetable, TwinElement, UnequalSum, ValueLiterals, WatchedElement, WeightLimit, WeightTotal,
  ChoicePoint, LeapingBrancher, LearningTrials, OrderedBrancher, TreeSearch, ActivityBrancher, ActivityGuide, Phases,
  RestartingSearch, FixedRestarts, GlueRestarts, LubyRestarts, Walker,
};
