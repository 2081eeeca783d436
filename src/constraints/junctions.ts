import type { Constraint } from "./signatures.js";

export const all = (parts: readonly Constraint[]): Constraint =>
  parts.length === 1 ? parts[0] : { name: "watched-and", args: [parts] };

export const any = (parts: readonly Constraint[]): Constraint =>
  parts.length === 1 ? parts[0] : { name: "watched-or", args: [parts] };
