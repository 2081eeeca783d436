import type { Problem } from "../compile/problem.js";
import { domainLeft } from "../compile/read-back.js";
import { type Domain, intersect, MAX_VALUE, range, sizeOf } from "../core/domain.js";
import type { TreeObserver } from "../search/ordered/tree-search.js";
import { type Branch, stepOf } from "../search/path.js";
import { classicName, type Listed, listVariables } from "./names.js";

export interface TracedNode {
  /** From 1. */
  readonly number: number;
  readonly variables: readonly (Listed & { readonly domain: Domain })[];
}

export interface TracedBranch {
  /** 1 for a branch from the root. */
  readonly depth: number;
  readonly isLeft: boolean;
  readonly name: string;
  readonly relation: "=" | "!=" | "<=" | ">=";
  readonly value: number;
}

/** One way of writing down a search tree. */
export interface TreeFormat {
  node(node: TracedNode): void;
  branch(branch: TracedBranch): void;
  /** The latest node is a solution, which has just been printed. */
  solution(): void;
  /** `isExhausted`: no branch is left to try. */
  finish(isExhausted: boolean): void;
}

/** The work charged for each variable of a traced node, so that search pauses before much text has piled up. */
const WORK_PER_VARIABLE = 10;

/** Tells the moves of a search to some formats, in terms of the model's variables. */
export class TreeTrace implements TreeObserver {
  private problem!: Problem;
  private listed: readonly Listed[] = [];
  private nodes = 0;
  private rootLevel = 0;

  constructor(private readonly formats: readonly TreeFormat[]) {}

  /** Call it before search begins. */
  attach(problem: Problem): void {
    this.problem = problem;
    this.listed = listVariables(problem.model, ["bound", "bool", "discrete", "sparsebound"]);
  }

  onNode(): void {
    const { problem } = this;
    if (++this.nodes === 1) this.rootLevel = problem.engine.level;
    problem.engine.fuel -= WORK_PER_VARIABLE * this.listed.length;
    const variables = this.listed.map((listed) => ({ ...listed, domain: domainLeft(problem, listed.variable) }));
    for (const format of this.formats) format.node({ number: this.nodes, variables });
  }

  onBranch(branch: Branch): void {
    const traced = { depth: this.problem.engine.level - this.rootLevel, isLeft: branch.open, ...this.decision(branch) };
    for (const format of this.formats) format.branch(traced);
  }

  /** Search branches on bounds. One that takes or drops a single value is told as Minion would tell it. */
  private decision(branch: Branch): Pick<TracedBranch, "name" | "relation" | "value"> {
    const { variable, relation, value } = stepOf(branch);
    const name = classicName(this.problem.model, variable);
    const leftIsLow = (relation === "<=") === branch.open;
    const lowEnd = relation === "<=" ? value : value - 1;
    const leftSide = leftIsLow ? range(-MAX_VALUE, lowEnd) : range(lowEnd + 1, MAX_VALUE);
    const left = intersect(domainLeft(this.problem, variable), leftSide);
    return sizeOf(left) === 1
      ? { name, relation: branch.open ? "=" : "!=", value: left[0] }
      : { name, relation, value };
  }
}
