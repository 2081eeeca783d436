import type { Term } from "../core/term.js";

const MINUS = 45;
const ZERO = 48;
/** The most characters that a gap can take. */
const MAX_DIGITS = 17;
const COMPUTED = -1;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** The terms whose values are wanted from each solution, each once. */
export class Columns {
  readonly terms: Term[] = [];
  /** By term, its place counted from 1. A Map would hold fewer terms than a model may have. */
  private places = new Int32Array(64);

  /** The place of a term among a solution's values. */
  of(term: Term): number {
    if (term >= this.places.length) {
      const larger = new Int32Array(2 * term);
      larger.set(this.places);
      this.places = larger;
    }
    this.places[term] ||= this.terms.push(term);
    return this.places[term] - 1;
  }
}

/** Gives an integer, or a number already in digits, for the solution at this place in a batch. */
export type Figure = (solution: number) => number | string;

/** Fixed text, or a gap for the value in a column or for a figure. */
export type Part = string | number | Figure;

/**
 * Writes solutions fast. All of a model's solutions have the same text between their numbers, so that text is
 * prepared once, and writing a solution only copies it and fills in digits.
 */
export class Template {
  /** The text before, between and after the gaps, end to end, and where each piece ends. */
  private readonly text: Uint8Array;
  private readonly ends: number[] = [];
  /** For each gap its column, or COMPUTED for the next of the figures. */
  private readonly gaps: number[] = [];
  private readonly figures: Figure[] = [];
  private buffer = new Uint8Array();

  constructor(
    parts: readonly Part[],
    private readonly columns: Columns,
  ) {
    let end = 0;
    for (const part of parts) {
      if (typeof part === "string") {
        end += /[\x80-\uffff]/.test(part) ? encoder.encode(part).length : part.length;
        continue;
      }
      this.ends.push(end);
      this.gaps.push(typeof part === "number" ? part : COMPUTED);
      if (typeof part === "function") this.figures.push(part);
    }
    this.text = encoder.encode(parts.filter((part) => typeof part === "string").join(""));
  }

  /** The text for `count` solutions whose values lie end to end. */
  fill(values: Int32Array, count: number): string {
    const { text, ends, gaps, figures } = this;
    const size = count * (text.length + MAX_DIGITS * gaps.length);
    if (size === 0) return "";
    if (this.buffer.length < size) this.buffer = new Uint8Array(size);
    const { buffer } = this;
    const width = this.columns.terms.length;
    let at = 0;
    for (let solution = 0; solution < count; solution++) {
      let from = 0;
      for (let gap = 0, figure = 0; gap < gaps.length; gap++) {
        for (const end = ends[gap]; from < end; ) buffer[at++] = text[from++];
        if (gaps[gap] === COMPUTED) at = writeFigure(buffer, at, figures[figure++](solution));
        else at = writeInteger(buffer, at, values[solution * width + gaps[gap]]);
      }
      while (from < text.length) buffer[at++] = text[from++];
    }
    return decoder.decode(buffer.subarray(0, at));
  }
}

function writeFigure(buffer: Uint8Array, start: number, figure: number | string): number {
  if (typeof figure === "number") return writeInteger(buffer, start, figure);
  for (let i = 0; i < figure.length; i++) buffer[start + i] = figure.charCodeAt(i);
  return start + figure.length;
}

function writeInteger(buffer: Uint8Array, start: number, value: number): number {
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
