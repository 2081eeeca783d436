import { type Domain, highest, lowest, sizeOf, valuesOf } from "../core/domain.js";
import type { Sink } from "./sink.js";
import type { TracedBranch, TracedNode, TreeFormat } from "./tree-trace.js";

/** Of a larger domain only the ends are shown. */
const MAX_LISTED_VALUES = 10_000;
const BACKTRACK = "SearchAction: bt\n";

function domainText(domain: Domain, isBound: boolean): string {
  const size = sizeOf(domain);
  if (size === 1) return String(lowest(domain));
  return isBound || size > MAX_LISTED_VALUES ? `[${lowest(domain)},${highest(domain)}]` : `{${[...valuesOf(domain)]}}`;
}

/** The lines of `-dumptree`. */
export class TextTree implements TreeFormat {
  /** A node's line waits for the next move, since that of a solution follows the solution's block. */
  private held = "";
  private hasBegun = false;

  constructor(private readonly sink: Sink) {}

  node({ number, variables }: TracedNode): void {
    const domains = `<${variables.map(({ domain, isBound }) => domainText(domain, isBound))}>\n`;
    if (!this.hasBegun) this.sink.write(`Node: 0,${domains}`);
    this.hasBegun = true;
    this.held = `Node: ${number},${domains}`;
  }

  branch({ isLeft, name, relation, value }: TracedBranch): void {
    this.release(`${isLeft ? "" : BACKTRACK}SearchAssign:${name} ${relation} ${value}\n`);
  }

  solution(): void {
    this.release("");
  }

  finish(isExhausted: boolean): void {
    this.release(isExhausted && this.hasBegun ? BACKTRACK : "");
  }

  private release(following: string): void {
    this.sink.write(this.held + following);
    this.held = "";
  }
}
