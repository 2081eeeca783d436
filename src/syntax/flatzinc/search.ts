import { MAX_VALUE } from "../../core/domain.js";
import { quoted } from "../../core/printable.js";
import type { Heuristic, ValueOrder } from "../../ir/records.js";
import { SEMICOLON } from "../characters.js";
import { Annotation, type Detail, readAnnotations } from "./annotations.js";
import type { DeclarationReader } from "./declarations.js";
import type { Scope } from "./scope.js";
import { describe, List, lookUp, readValue, Variable } from "./values.js";
import type { Goal } from "./wide-variables.js";

const VARIABLE_CHOICES: ReadonlyMap<string, Heuristic> = new Map([
  ["input_order", "static"],
  ["first_fail", "sdf"],
  ["anti_first_fail", "ldf"],
  ["smallest", "smallest"],
  ["largest", "largest"],
  ["occurrence", "degree"],
  ["most_constrained", "sdfdegree"],
  ["max_regret", "maxregret"],
  ["dom_w_deg", "domoverwdeg"],
]);

const VALUE_CHOICES: ReadonlyMap<string, ValueOrder> = new Map([
  ["indomain", "ascend"],
  ["indomain_min", "ascend"],
  ["indomain_max", "descend"],
  ["indomain_random", "random"],
  ["indomain_split", "split"],
  ["indomain_reverse_split", "reversesplit"],
  ["indomain_interval", "interval"],
  ["indomain_median", "median"],
  ["indomain_middle", "middle"],
  ["indomain_split_random", "random"],
  ["outdomain_max", "ascend"],
  ["outdomain_min", "descend"],
]);

/** These ask for nothing that search does not do anyway. */
const NEUTRAL = ["restart_none", "empty_annotation"];

/** Tells of something that is ignored, at an offset in the text. */
export type Warn = (reason: string, offset: number) => void;

const referencesOf = (variables: readonly Variable[]): string[] => variables.map(({ reference }) => reference);

/**
 * Reads the solve item. Search takes the annotated variables, then those that are shown. The rest are auxiliary, so
 * that solutions which differ only in them count once.
 */
export class SearchReader {
  /** The variables that annotations list. */
  readonly annotated = new Set<Variable>();
  goal: Goal | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly declarations: DeclarationReader,
    private readonly warn: Warn,
  ) {}

  /** Reads what follows the word `solve`. */
  read(): void {
    const { scope, annotated } = this;
    const { scanner, symbols } = scope;
    const annotations = readAnnotations(scanner, symbols);
    const goal = scanner.keyword(["satisfy", "minimize", "maximize"]);
    const start = scanner.here();
    const value = goal === "satisfy" ? 0 : readValue(scanner, symbols);
    if (typeof value === "object" && !(value instanceof Variable)) {
      scanner.fail(`expected an integer to optimise, but found ${describe(value)}`, start);
    }
    scanner.expect(SEMICOLON);

    const objective = value instanceof Variable ? value : undefined;
    this.goal = objective && { reference: objective.reference, sign: goal === "minimize" ? 1 : -1 };
    for (const annotation of annotations) this.follow(annotation, annotation);
    const { shown, decisions, outputs } = this.declarations;
    const isLeft = (variable: Variable): boolean => !annotated.has(variable) && variable !== objective;
    const rest = referencesOf([...shown].filter(isLeft));
    // With no search record at all, every variable would count.
    if (rest.length > 0 || annotated.size === 0) scope.emit({ type: "search", vars: rest });
    const hidden = decisions.filter((variable) => isLeft(variable) && !shown.has(variable));
    // The objective comes when the decisions have narrowed it, and takes its best value first.
    const vars = referencesOf(objective ? hidden.concat(objective) : hidden);
    const valOrder = vars.map((_, i): ValueOrder => (i === hidden.length ? "descend" : "ascend"));
    if (vars.length > 0) scope.emit({ type: "search", vars, aux: true, ...(goal === "maximize" && { valOrder }) });
    if (goal !== "satisfy") {
      const direction = goal === "minimize" ? "minimise" : "maximise";
      scope.emit({ type: "objective", direction, value: objective?.reference ?? Number(value) });
    }
    scope.emit({ type: "print", rows: outputs.filter(({ sets }) => !sets).map(({ name }) => name) });
  }

  private follow(annotation: Detail, parent: Annotation): void {
    if (!(annotation instanceof Annotation)) {
      this.scope.scanner.fail(`${parent.name} needs a list of search annotations`, parent.start);
    }
    const { name, args, start } = annotation;
    if (name === "seq_search" || name === "warm_start_array") {
      for (const part of Array.isArray(args[0]) ? args[0] : [null]) this.follow(part, annotation);
    } else if (name === "int_search" || name === "bool_search") this.addBlock(annotation);
    else if (name === "warm_start") this.addHint(annotation);
    else if (!NEUTRAL.includes(name)) this.warn(`the annotation ${quoted(name)} is ignored`, start);
  }

  private addBlock(annotation: Annotation): void {
    const { name, args, start } = annotation;
    const [, variableChoice, valueChoice, strategy] = args;
    if (!(variableChoice instanceof Annotation && valueChoice instanceof Annotation)) {
      this.scope.scanner.fail(`${name} needs variables, a choice of variable and a choice of value`, start);
    }
    const variables = this.variablesIn(args[0], annotation);
    const varOrder = this.choice(VARIABLE_CHOICES, variableChoice, "input_order");
    const valOrder = [this.choice(VALUE_CHOICES, valueChoice, "indomain_min")];
    if (strategy instanceof Annotation && strategy.name !== "complete") {
      this.warn(`the strategy ${quoted(strategy.name)} is ignored: search is complete`, strategy.start);
    }
    for (const variable of variables) this.annotated.add(variable);
    if (variables.length > 0) this.scope.emit({ type: "search", vars: referencesOf(variables), varOrder, valOrder });
  }

  private choice<Choice>(choices: ReadonlyMap<string, Choice>, { name, start }: Annotation, fallback: string): Choice {
    if (!choices.has(name)) this.warn(`the choice ${quoted(name)} is ignored: search uses ${fallback}`, start);
    return (choices.get(name) ?? choices.get(fallback)) as Choice;
  }

  private addHint(annotation: Annotation): void {
    const { args, start } = annotation;
    const [items, values] = [this.itemsIn(args[0]), this.itemsIn(args[1])];
    const isConstant = (item: Detail): boolean => typeof item === "number" || typeof item === "boolean";
    const isHintable = (item: Detail): boolean => item instanceof Variable || isConstant(item);
    if (items.length !== values.length || !items.every(isHintable) || !values.every(isConstant)) {
      this.warn(
        'the annotation "warm_start" is ignored: it needs variables, and an integer or Boolean for each',
        start,
      );
      return;
    }
    const isUsable = (_: Detail, i: number): boolean =>
      items[i] instanceof Variable && Math.abs(Number(values[i])) <= MAX_VALUE;
    const vars = referencesOf(items.filter(isUsable) as Variable[]);
    this.scope.emit({ type: "hint", vars, values: values.filter(isUsable).map(Number) });
  }

  /** Constants need no search, and are left out. */
  private variablesIn(detail: Detail, search: Annotation): Variable[] {
    const items = this.itemsIn(detail);
    if (items.some((item) => typeof item === "object" && !(item instanceof Variable))) {
      this.scope.scanner.fail(`${search.name} needs an array of variables`, search.start);
    }
    return items.filter((item) => item instanceof Variable);
  }

  /** The items of an array, given in place or by name. Anything else has one, which is null. */
  private itemsIn(detail: Detail): readonly Detail[] {
    const { scanner, symbols } = this.scope;
    const resolve = (part: Detail): Detail =>
      part instanceof Annotation ? lookUp(scanner, symbols, part.name, part.start) : part;
    const list = resolve(detail);
    return list instanceof List ? list.items : Array.isArray(list) ? list.map(resolve) : [null];
  }
}
