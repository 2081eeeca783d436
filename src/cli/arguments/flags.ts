import { type ParseArgsConfig, parseArgs } from "node:util";
import type { ArgsDef, ParsedArgs } from "citty";
import { UsageError } from "../../core/errors.js";
import { quoted } from "../../core/printable.js";
import { didYouMean } from "../../core/suggest.js";

type Options = NonNullable<ParseArgsConfig["options"]>;

function optionsOf(definitions: ArgsDef): Options {
  const options: Options = Object.create(null);
  for (const [name, definition] of Object.entries(definitions)) {
    if (definition.type === "positional") continue;
    options[name] = { type: definition.type === "boolean" ? "boolean" : "string" };
    if ("alias" in definition && typeof definition.alias === "string") options[name].short = definition.alias;
  }
  return options;
}

/** Reads the words of a command line. citty's own parser would let unknown flags and missing values pass. */
export function parseFlags<Definitions extends ArgsDef>(
  definitions: Definitions,
  words: string[],
): ParsedArgs<Definitions> {
  const options = optionsOf(definitions);
  // Node's strict mode makes the checks below too, but its messages suggest nothing and run to several lines.
  const { values, positionals, tokens } = parseArgs({ args: words, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const type = options[token.name]?.type;
    if (type === undefined) {
      const word = words[token.index].split("=")[0];
      const known = Object.keys(options).map((name) => `--${name}`);
      throw new UsageError(`unknown flag ${quoted(word)}${didYouMean(word, known) || "; --help lists the flags"}`);
    }
    const missing = token.value === undefined || (!token.inlineValue && token.value.startsWith("--"));
    if (type === "string" && missing) throw new UsageError(`${token.rawName} needs a value`);
    if (type === "boolean" && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
  }

  const parsed: Record<string, unknown> = { _: [...positionals] };
  for (const [name, definition] of Object.entries(definitions)) {
    const positional = definition.type === "positional";
    let value = (positional ? positionals.shift() : values[name]) ?? definition.default;
    if (value === undefined && (definition.required ?? positional)) {
      throw new UsageError(`${positional ? name.toUpperCase() : `--${name}`} is missing; --help shows the usage`);
    }
    if (value !== undefined && definition.type === "enum" && "options" in definition) {
      value = choice(`--${name}`, String(value), definition.options ?? []);
    }
    parsed[name] = value;
  }
  if (positionals.length > 0) throw new UsageError(`unexpected argument ${quoted(positionals[0])}`);
  return parsed as ParsedArgs<Definitions>;
}

/** The value of a flag that takes one of a few words, in any case. */
export function choice<Word extends string>(flag: string, value: string, choices: readonly Word[]): Word {
  const chosen = choices.find((known) => known.toLowerCase() === value.toLowerCase());
  if (chosen !== undefined) return chosen;
  throw new UsageError(`${flag} takes one of ${choices.join(", ")}, not ${quoted(value)}${didYouMean(value, choices)}`);
}
