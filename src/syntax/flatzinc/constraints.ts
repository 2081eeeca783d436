import { counted, quoted } from "../../core/printable.js";
import { didYouMean } from "../../core/suggest.js";
import type { Call, Reference } from "../../ir/records.js";
import { CLOSE_PAREN, OPEN_PAREN, SEMICOLON } from "../characters.js";
import { readList } from "../lists.js";
import type { Scanner } from "../scanner.js";
import { type Annotation, readAnnotations } from "./annotations.js";
import { BUILTINS, CONNECTIVES } from "./builtins.js";
import { call, not } from "./calls.js";
import { refuseSets } from "./declarations.js";
import { DIALECTS } from "./dialects.js";
import { GLOBALS } from "./globals.js";
import { bool, Mismatch, type Predicate } from "./parameters.js";
import type { Scope } from "./scope.js";
import { readIdentifier, readValue, refuseFloat, type Value } from "./values.js";
import type { WideVariables } from "./wide-variables.js";

/** A predicate, and how its last argument, if it has one more than its parameters, controls it. */
interface Form {
  readonly stem: string;
  readonly predicate: Predicate;
  readonly control?: "reify" | "reifyimply";
}

const find = (table: typeof BUILTINS, name: string): Predicate | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

function formOf(scanner: Scanner, name: string, start: number): Form {
  const [, stem, suffix] = /^(?:fzn_|minion_)?(\w*?)(_reif|_imp)?$/.exec(name) as string[];
  const predicate = find(BUILTINS, stem) ?? find(GLOBALS, stem) ?? find(DIALECTS, stem);
  if (predicate) return { stem, predicate, control: suffix === "_imp" ? "reifyimply" : suffix ? "reify" : undefined };
  if (name.includes("float")) refuseFloat(scanner, start);
  if (/(^|_)set(_|$)/.test(name)) refuseSets(scanner, start);
  const advice = didYouMean(stem, Object.keys({ ...BUILTINS, ...GLOBALS }));
  return scanner.fail(`unknown predicate ${quoted(name)}${advice || "; compile with minizinc --solver minion"}`, start);
}

function controlled(constraint: Call, control: NonNullable<Form["control"]>, truth: Reference): Call {
  if (truth === 1) return constraint;
  const [inner, isHeld] = constraint.args;
  const isNegation = control === "reify" && constraint.name === "reify" && isHeld === 0;
  return isNegation ? call(control, inner, not(truth)) : call(control, constraint, truth);
}

/** An `alldiff` that is asked for domain or bounds consistency has another name in the catalogue. */
function asAnnotated(constraint: Call, annotations: readonly Annotation[]): Call {
  const isStrong =
    constraint.name === "alldiff" && annotations.some(({ name }) => /^(domain|bounds)(_propagation)?$/.test(name));
  return isStrong ? { ...constraint, name: "gacalldiff" } : constraint;
}

export class ConstraintReader {
  private readonly forms = new Map<string, Form>();

  constructor(
    private readonly scope: Scope,
    private readonly wide: WideVariables,
  ) {}

  /** Reads what follows the word `constraint`. */
  read(): void {
    const { scanner, symbols } = this.scope;
    const start = scanner.here();
    const name = readIdentifier(scanner, "the name of a predicate");
    const form = this.forms.get(name) ?? formOf(scanner, name, start);
    this.forms.set(name, form);
    const starts: number[] = [];
    const readArgument = (): Value => {
      starts.push(scanner.here());
      return readValue(scanner, symbols);
    };
    const values = readList(scanner, readArgument, OPEN_PAREN, CLOSE_PAREN);
    const annotations = readAnnotations(scanner, symbols);
    scanner.expect(SEMICOLON);

    const { parameters, translate } = form.predicate;
    const control = form.control ?? (values.length > parameters.length && CONNECTIVES.has(name) ? "reify" : undefined);
    const count = parameters.length + (control ? 1 : 0);
    if (values.length !== count)
      scanner.fail(`${name} takes ${counted(count, "argument")}, not ${values.length}`, start);
    const args: unknown[] = [];
    try {
      for (let i = 0; i < count; i++) args.push((parameters[i] ?? bool)(values[i], this.scope));
      const constraint = translate((control ? args.slice(0, -1) : args) as never, this.scope);
      if (control) this.scope.require(controlled(constraint, control, args[count - 1] as Reference));
      else this.scope.require(asAnnotated(constraint, annotations));
      if (!control || args[count - 1] === 1) this.wide.note(form.stem, control ? values.slice(0, -1) : values);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      scanner.fail(`${name}: ${error.message}`, starts[args.length] ?? start);
    }
  }
}
