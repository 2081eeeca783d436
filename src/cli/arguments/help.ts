import { stripVTControlCharacters } from "node:util";
import type { ArgsDef } from "citty";

export interface Description {
  readonly name: string;
  readonly description: string;
  /** citty's definitions. A positional argument is required unless it has a default or `required: false`. */
  readonly args: ArgsDef;
  /** Command lines for `--help`. */
  readonly examples: readonly string[];
}

const WIDTH = 80;

/** Folds the description in a row of citty's table, so that it stays in its column. */
function fold(line: string): string {
  const margin = /^ +\S.*? {4}/.exec(line)?.[0];
  if (!margin) return line;
  const pieces = line
    .slice(margin.length)
    .match(new RegExp(`\\S(.{0,${WIDTH - margin.length - 2}}\\S)?(?= |$)|\\S+`, "g"));
  return margin + pieces?.join(`\n${" ".repeat(margin.length)}`);
}

/** citty would put every choice beside its flag, and the longest list would push all descriptions off the screen. */
function withChoicesDescribed(args: ArgsDef): ArgsDef {
  const entries = Object.entries(args).map(([name, definition]) => {
    if (definition.type !== "enum" || !("options" in definition)) return [name, definition];
    const description = `${definition.description}: ${definition.options?.join(", ")}`;
    return [name, { ...definition, type: "string", description }];
  });
  return Object.fromEntries(entries);
}

export async function helpFor({ name, description, args, examples }: Description, version: string): Promise<string> {
  const { renderUsage } = await import("citty");
  const usage = await renderUsage({ meta: { name, description, version }, args: withChoicesDescribed(args) });
  const lines = stripVTControlCharacters(usage)
    .split("\n")
    .map((line) => fold(line.trimEnd()));
  return [...lines, "EXAMPLES", "", ...examples.map((line) => `  ${line}`), "", `More: man ${name}`].join("\n");
}
