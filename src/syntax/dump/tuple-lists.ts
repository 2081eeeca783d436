import type { ShortTupleList, TupleList } from "../../constraints/signatures.js";

/** Names each tuple list when it is first used, so that constraints which share one still do. */
export class TupleLists {
  private readonly long = new Map<TupleList, string>();
  private readonly short = new Map<ShortTupleList, string>();

  nameOf(list: TupleList): string {
    return nameIn(this.long, list, "tuples");
  }

  nameOfShort(list: ShortTupleList): string {
    return nameIn(this.short, list, "short");
  }

  *lines(): Generator<string> {
    if (this.long.size > 0) yield "**TUPLELIST**";
    for (const [{ count, arity, values }, name] of this.long) {
      yield `${name} ${count} ${arity}`;
      for (let i = 0; i < count; i++) yield values.subarray(i * arity, (i + 1) * arity).join(" ");
    }
    if (this.short.size > 0) yield "**SHORTTUPLELIST**";
    for (const [tuples, name] of this.short) {
      yield `${name} ${tuples.length}`;
      for (const pairs of tuples) yield `[${pairs.map((pair) => `(${pair.join(",")})`).join(",")}]`;
    }
  }
}

function nameIn<List>(names: Map<List, string>, list: List, stem: string): string {
  const name = names.get(list) ?? `${stem}${names.size}`;
  names.set(list, name);
  return name;
}
