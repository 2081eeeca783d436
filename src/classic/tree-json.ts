import { rangesOf } from "../core/domain.js";
import type { Sink } from "./sink.js";
import type { TracedBranch, TracedNode, TreeFormat } from "./tree-trace.js";

/** The nested objects of `-dumptreejson`, written as search goes. A branch that fails leaves its object empty. */
export class JsonTree implements TreeFormat {
  /** The depth of the innermost object that is still open. */
  private depth = 0;

  constructor(private readonly sink: Sink) {
    sink.write("{");
  }

  node({ number, variables }: TracedNode): void {
    const domains = variables.map(({ name, domain }) => `${JSON.stringify(name)}:${JSON.stringify(rangesOf(domain))}`);
    this.sink.write(`"Node" : ${number} , "Domains" : {${domains.join(", ")}}\n`);
  }

  branch({ depth, isLeft, name, relation, value }: TracedBranch): void {
    this.sink.write("}\n".repeat(this.depth - depth + 1));
    this.depth = depth;
    if (isLeft) this.sink.write(`, "branchVar" : ${JSON.stringify(name)} , "branchVal" : ${value} `);
    if (isLeft && relation !== "=") this.sink.write(`, "branchRelation" : "${relation}" `);
    this.sink.write(`, "${isLeft ? "left" : "right"}" : {`);
  }

  solution(): void {
    this.sink.write(', "solution" : 1 ');
  }

  finish(): void {
    this.sink.write("}\n".repeat(this.depth + 1));
  }
}
