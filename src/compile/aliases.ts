import { type Domain, highest, intersect, lowest, transform } from "../core/domain.js";
import { isNegated, type Term, termOf, variableOf } from "../core/term.js";
import { isWhole, runsIn } from "./runs.js";

/** `sign * root + offset`, where the sign is 1 or -1. */
export interface View {
  readonly root: number;
  readonly sign: number;
  readonly offset: number;
}

/**
 * What is known of a model's variables before search: their domains, and which are only another one shifted or
 * mirrored. A union-find forest whose edges carry a sign and an offset; only its roots become engine variables.
 */
export class Aliases {
  /** Meaningful for roots only. Never empty. */
  readonly domains: Domain[];
  contradiction = false;
  /** The terms and ranges that have been looked at. Nearly all of set-up asks for those, so this measures its work. */
  work = 0;
  /** A root has no entry. */
  private readonly parents: (View | undefined)[];

  constructor(domains: readonly Domain[]) {
    this.domains = domains.slice();
    this.parents = domains.map(() => undefined);
  }

  /** Adds a variable that the model does not have. */
  add(domain: Domain): Term {
    this.parents.push(undefined);
    return termOf(this.domains.push(domain) - 1);
  }

  view(term: Term): View {
    this.work++;
    const variable = variableOf(term);
    const parent = this.parents[variable] && this.compress(variable);
    if (!parent)
      return isNegated(term) ? { root: variable, sign: -1, offset: 1 } : { root: variable, sign: 1, offset: 0 };
    return isNegated(term) ? { root: parent.root, sign: -parent.sign, offset: 1 - parent.offset } : parent;
  }

  domainOf(term: Term): Domain {
    const { root, sign, offset } = this.view(term);
    this.work += this.domains[root].length;
    return transform(this.domains[root], sign, offset);
  }

  isFixed(root: number): boolean {
    return lowest(this.domains[root]) === highest(this.domains[root]);
  }

  /** Whether the engine will hold a root's domain in one word. */
  isSmall(root: number): boolean {
    return highest(this.domains[root]) - lowest(this.domains[root]) < 32;
  }

  isBoolean(term: Term): boolean {
    const { root, sign, offset } = this.view(term);
    const [one, other] = [offset + sign * lowest(this.domains[root]), offset + sign * highest(this.domains[root])];
    return Math.min(one, other) >= 0 && Math.max(one, other) <= 1;
  }

  hasTwoValues(root: number): boolean {
    const domain = this.domains[root];
    if (domain.length === 2) return domain[1] - domain[0] === 1;
    return domain.length === 4 && domain[0] === domain[1] && domain[2] === domain[3];
  }

  /** The values of a view's root for which the view is in a set, as runs. */
  valuesWhere({ root, sign, offset }: View, set: Domain): Domain {
    return runsIn(this.domains[root], transform(set, sign, sign > 0 ? 0 - offset : offset));
  }

  restrict(root: number, set: Domain): void {
    const before = this.domains[root];
    if (isWhole(before, set)) return;
    this.work += before.length + set.length;
    const domain = intersect(before, set);
    if (domain.length === 0) this.contradiction = true;
    else this.domains[root] = domain;
  }

  /** Makes one root a view of another. */
  unite(root: number, view: View): void {
    this.restrict(view.root, this.valuesWhere(view, this.domains[root]));
    this.parents[root] = view;
  }

  /** Points a variable, and all on the way, straight at their root. */
  private compress(variable: number): View {
    const { parents } = this;
    let view = parents[variable] as View;
    if (parents[view.root] === undefined) return view;
    const path: number[] = [];
    for (let at = variable; parents[at] !== undefined; at = (parents[at] as View).root) path.push(at);
    view = parents[path.pop() as number] as View;
    for (const at of path.reverse()) {
      const { sign, offset } = parents[at] as View;
      view = {
        root: view.root,
        sign: sign * view.sign,
        offset: sign > 0 ? offset + view.offset : offset - view.offset,
      };
      parents[at] = view;
    }
    return view;
  }
}
