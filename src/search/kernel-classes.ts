import { Creep } from "../engine/creep/creep.js";
import { Engine } from "../engine/engine.js";
import { History } from "../engine/learning/history.js";
import { Learner } from "../engine/learning/learner.js";
import { Subscriptions } from "../engine/subscriptions.js";
import { AllDifferent } from "../propagators/all-different.js";
import { Arithmetic } from "../propagators/arithmetic.js";
import { BinaryTable } from "../propagators/binary-table.js";
import { BitRow } from "../propagators/bit-row.js";
import { Cardinality } from "../propagators/cardinality.js";
import { Circuit } from "../propagators/circuit.js";
import { CompactTable } from "../propagators/compact-table.js";
import { ConstantElement } from "../propagators/constant-element.js";
import { DifferentFrom } from "../propagators/different-from.js";
import { DistinctBounds } from "../propagators/distinct-bounds.js";
import { DotProduct } from "../propagators/dot-product.js";
import { Element } from "../propagators/element.js";
import { Equality, SmallEquality } from "../propagators/equality.js";
import { FewValues } from "../propagators/few-values.js";
import { FlatIndex } from "../propagators/flat-index.js";
import { Followers } from "../propagators/followers.js";
import { FrameUpdate } from "../propagators/frame-update.js";
import { Guarded } from "../propagators/guarded.js";
import { Inverse } from "../propagators/inverse.js";
import { Lex } from "../propagators/lex.js";
import { Linear } from "../propagators/linear.js";
import { LongLinear } from "../propagators/long-linear.js";
import { ManyValues } from "../propagators/many-values.js";
import { Matching } from "../propagators/matching.js";
import { Maximum } from "../propagators/maximum.js";
import { Member } from "../propagators/member.js";
import { Offers } from "../propagators/offers.js";
import { OnProbation } from "../propagators/on-probation.js";
import { DetectablePrecedences } from "../propagators/precedences.js";
import { Product } from "../propagators/product.js";
import { SeparateRectangles } from "../propagators/rectangles.js";
import { Remainder } from "../propagators/remainder.js";
import { RepeatedLex } from "../propagators/repeated-lex.js";
import { RowTable } from "../propagators/row-table.js";
import { Segments } from "../propagators/segments.js";
import { SetConditions } from "../propagators/set-conditions.js";
import { SmallElement } from "../propagators/small-element.js";
import { SmallMatching } from "../propagators/small-matching.js";
import { Timetable } from "../propagators/timetable.js";
import { TwinElement } from "../propagators/twin-element.js";
import { UnequalSum } from "../propagators/unequal-sum.js";
import { ValueLiterals } from "../propagators/value-literals.js";
import { WatchedElement } from "../propagators/watched-element.js";
import { WeightLimit } from "../propagators/weight-limit.js";
import { WeightTotal } from "../propagators/weight-total.js";
import { ActivityBrancher } from "./free/activity-brancher.js";
import { ActivityGuide } from "./free/activity-guide.js";
import { Phases } from "./free/phases.js";
import { RestartingSearch } from "./free/restarting-search.js";
import { FixedRestarts, GlueRestarts, LubyRestarts } from "./free/restarts.js";
import { Walker } from "./free/walker.js";
import { Improvement } from "./improvement.js";
import { Frame } from "./ordered/branch-stack.js";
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
  Engine, Subscriptions, History, Learner, Creep, Improvement,
  AllDifferent, Arithmetic, BinaryTable, BitRow, Cardinality, Circuit, CompactTable, ConstantElement,
  DetectablePrecedences, DifferentFrom, DistinctBounds, DotProduct, Element, Equality, FewValues, FlatIndex, Followers,
  FrameUpdate, Guarded, Inverse, Lex, Linear, LongLinear, ManyValues, Matching, Maximum, Member, Offers, OnProbation,
  Product, Remainder, RepeatedLex, RowTable, Segments, SeparateRectangles, SetConditions, SmallElement, SmallEquality,
  SmallMatching, Timetable, TwinElement, UnequalSum, ValueLiterals, WatchedElement, WeightLimit, WeightTotal,
  Frame, LeapingBrancher, LearningTrials, OrderedBrancher, TreeSearch, ActivityBrancher, ActivityGuide, Phases,
  RestartingSearch, FixedRestarts, GlueRestarts, LubyRestarts, Walker,
};
