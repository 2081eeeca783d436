import type { Model } from "../../ir/model.js";

/** The names under which a model's variables are written: their own, wherever Minion can read them. */
export class Spellings {
  /** The new name of each name that had to change. */
  readonly renamed = new Map<string, string>();
  private readonly invented = new Set<string>();
  private counter = 0;

  constructor(private readonly model: Model) {
    for (const name of model.names.keys()) {
      if (!this.isReadable(name)) this.renamed.set(name, this.fresh(`v${name}`));
    }
  }

  of(name: string): string {
    return this.renamed.get(name) ?? name;
  }

  /** A name that nothing else has. */
  fresh(stem: string): string {
    let name: string;
    do name = `${stem}${this.counter++}`;
    while (this.model.names.has(name) || this.invented.has(name));
    this.invented.add(name);
    return name;
  }

  private isReadable(name: string): boolean {
    if (/^\d/.test(name)) return false;
    if (!name.endsWith("__")) return true;
    // Minion itself names the entry m[1,0] m_1_0__.
    const parts = name.slice(0, -2).split("_");
    while (/^\d+$/.test(parts.pop() ?? "")) {
      if (Array.isArray(this.model.names.get(parts.join("_")))) return false;
    }
    return true;
  }
}
