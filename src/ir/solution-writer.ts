import { UsageError } from "../core/errors.js";
import { didYouMean } from "../core/suggest.js";
import type { Term } from "../core/term.js";
import type { Model, Nested } from "./model.js";

const MINUS = 45;
const ZERO = 48;
const MAX_DIGITS = 17;

/**
 * Writes solution records as JSON. All of a model's records have the same text between their numbers, so that text is
 * prepared once, and writing a solution only copies it and fills in digits.
 */
export class SolutionWriter {
  /** The terms whose values `write` needs for each solution, each once. */
  readonly terms: Term[] = [];
  private readonly placeOf = new Map<Term, number>();
  /** For each number after the index, its place among a solution's values. */
  private readonly places: number[] = [];
  /** The text before, between and after the numbers, end to end, and where each piece ends. */
  private readonly text: Buffer;
  private readonly ends: number[] = [];
  private buffer = Buffer.alloc(0);

  /** `names` are what each record's `values` holds. */
  constructor(model: Model, names: readonly string[]) {
    const pieces = ['{"type":"solution","index":', ',"values":{'];
    const append = (text: string): void => {
      pieces[pieces.length - 1] += text;
    };
    const appendValue = (value: Nested<Term>): void => {
      if (typeof value === "number") {
        if (!this.placeOf.has(value)) this.placeOf.set(value, this.terms.push(value) - 1);
        this.places.push(this.placeOf.get(value) as number);
        pieces.push("");
        return;
      }
      append("[");
      value.forEach((item, i) => {
        if (i > 0) append(",");
        appendValue(item);
      });
      append("]");
    };
    names.forEach((name, i) => {
      append(`${i > 0 ? "," : ""}${JSON.stringify(name)}:`);
      appendValue(model.names.get(name) as Nested<Term>);
    });
    append('},"print":');
    appendValue(model.print);
    if (model.objective) {
      const { terms } = model.objective;
      append(',"objective":');
      appendValue(terms.length === 1 ? terms[0] : terms);
    }
    append("}\n");
    let end = 0;
    for (const piece of pieces) {
      end += Buffer.byteLength(piece);
      this.ends.push(end);
    }
    this.text = Buffer.from(pieces.join(""));
  }

  /** The lines for `count` solutions, numbered from `firstIndex`, whose values lie end to end. */
  write(values: Int32Array, count: number, firstIndex: number): string {
    const { text, ends, places } = this;
    const size = count * (text.length + MAX_DIGITS * ends.length);
    if (this.buffer.length < size) this.buffer = Buffer.allocUnsafe(size);
    const { buffer } = this;
    let at = 0;
    for (let solution = 0; solution < count; solution++) {
      const start = solution * this.terms.length;
      for (let piece = 0, from = 0; piece < ends.length; piece++) {
        if (piece > 0)
          at = writeInteger(buffer, at, piece === 1 ? firstIndex + solution : values[start + places[piece - 2]]);
        for (const end = ends[piece]; from < end; ) buffer[at++] = text[from++];
      }
    }
    return buffer.toString("utf8", 0, at);
  }
}

function writeInteger(buffer: Buffer, start: number, value: number): number {
  let at = start;
  if (value < 0) buffer[at++] = MINUS;
  let rest = Math.abs(value);
  if (rest < 10) {
    buffer[at] = ZERO + rest;
    return at + 1;
  }
  for (let power = 1; power <= rest; power *= 10) at++;
  for (let place = at - 1; rest > 0; place--, rest = Math.floor(rest / 10)) buffer[place] = ZERO + (rest % 10);
  return at;
}

/** The names that `show` asks for: by default those that the model prints. */
export function shownNames(model: Model, show?: "all" | readonly string[]): readonly string[] {
  if (show === undefined) return model.printedNames;
  if (show === "all") return [...model.names.keys()];
  const unknown = show.find((name) => !model.names.has(name));
  if (unknown !== undefined) {
    throw new UsageError(`the model has nothing named "${unknown}"${didYouMean(unknown, model.names.keys())}`);
  }
  return [...new Set(show)];
}
