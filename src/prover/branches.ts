import { bitsBelow } from "../engine/bits.js";
import type { Variable } from "../engine/cells.js";
import type { Domains } from "../engine/domains.js";
import { largeAtLeast, largeAtMost } from "../engine/literal.js";
import type { FactTable } from "./fact-table.js";
import type { ProofWriter } from "./proof-writer.js";

/** `x <= cut`, or if `upper`, `x > cut`. */
export interface OpenBranch {
  readonly depth: number;
  readonly x: Variable;
  readonly cut: number;
  readonly upper: boolean;
}

const REFUTE = 0;

/**
 * The open branches of the ordered search, which are a proof's assumptions. Learning jumps over most, so one is written
 * only when something under it is finished. Closed branches are the conclusions that the checker draws by itself.
 */
export class Branches {
  private readonly open: OpenBranch[] = [];
  private written = 0;

  constructor(
    private readonly domains: Domains,
    private readonly facts: FactTable,
    private readonly writer: ProofWriter,
  ) {}

  enter(branch: OpenBranch): void {
    this.abandonFrom(branch.depth);
    this.open.push(branch);
  }

  /** Any deeper branch that is still open fails for the same reason. */
  finish(depth: number): void {
    const { open } = this;
    const index = open.findLastIndex((branch) => branch.depth <= depth);
    if (open[index]?.depth !== depth) return;
    open.length = Math.max(index + 1, this.written);
    this.writeAll();
    for (; open.length > index; open.pop()) this.writer.step(REFUTE);
    this.written = index;
  }

  abandonFrom(depth: number): void {
    const { open } = this;
    while (open.length > 0 && open[open.length - 1].depth >= depth) open.pop();
    for (; this.written > open.length; this.written--) this.writer.write({ type: "withdraw" });
  }

  /** Leaves the branches on auxiliary variables, which come last, and writes the others. */
  settleOn(listed: ReadonlySet<Variable>): void {
    this.abandonFrom(this.open.find(({ x }) => !listed.has(x))?.depth ?? Infinity);
    this.writeAll();
  }

  private writeAll(): void {
    for (; this.written < this.open.length; this.written++) this.writer.step(this.factOf(this.open[this.written]));
  }

  private factOf({ x, cut, upper }: OpenBranch): number {
    const { domains, facts } = this;
    if (domains.isSmall(x)) return (upper ? -1 : 1) * facts.ofLiteral(x, bitsBelow(cut - domains.base(x) + 1));
    const { cell, operand } = upper ? largeAtLeast(x, cut + 1) : largeAtMost(x, cut);
    return facts.ofLiteral(cell, operand);
  }
}
