// The constraint reference, as a man page and as Markdown. `node scripts/write-reference.js` saves both.
import type { Family } from "../src/constraints/entry.js";
import { ARITHMETIC } from "../src/constraints/families/arithmetic.js";
import { COUNTING } from "../src/constraints/families/counting.js";
import { ELEMENT } from "../src/constraints/families/element.js";
import { LOGIC } from "../src/constraints/families/logic.js";
import { MEMBERSHIP } from "../src/constraints/families/membership.js";
import { PACKING } from "../src/constraints/families/packing.js";
import { PATHS } from "../src/constraints/families/paths.js";
import { SCHEDULING } from "../src/constraints/families/scheduling.js";
import { SUMS } from "../src/constraints/families/sums.js";
import { TABLES } from "../src/constraints/families/tables.js";
import { VECTORS } from "../src/constraints/families/vectors.js";
import { FUSED_REIFICATIONS } from "../src/constraints/old-shapes.js";

interface Section {
  readonly title: string;
  readonly text?: string;
  readonly columns: readonly string[];
  /** The first cell is code. */
  readonly rows: readonly (readonly string[])[];
}

const family = (title: string, entries: Family): Section => ({
  title,
  columns: ["Constraint", "Holds when", "Strength", "Other names"],
  rows: Object.entries(entries).map(([name, { parameters, meaning, strength, aliases = [] }]) => [
    `${name}(${parameters})`,
    meaning,
    strength,
    aliases.join(", "),
  ]),
});

const INTRODUCTION =
  "Any of these can be reified or put inside another, and none is confined to some kinds of variable. Names may be in any case. " +
  "Arithmetic is exact. An undefined result, such as a division by zero, makes the constraint false. " +
  "A variable that is repeated counts each time. Lists that are paired by position must have the same length.";

const BEYOND_MINION = "Minion 2 lacks these, so minion-dump spells them out.";

const SECTIONS: readonly Section[] = [
  {
    title: "Notation",
    columns: ["Symbol", "Stands for"],
    rows: [
      ["x, y, z, i, e, r", "a variable, a negated Boolean variable or a constant"],
      ["V, W, C, I, J, X, Y, Start, Length, Use, Width, Height, Bin, Load", "a vector of those"],
      ["k, n, a, b", "a constant"],
      ["K", "a vector of constants"],
      ["T, S", "a list of tuples, a list of short tuples"],
      ["c", "a constraint"],
    ],
  },
  {
    title: "Strength",
    text:
      "How much the solver prunes, at least, when no variable is repeated. It never changes the set of solutions. " +
      "A variable with thousands of values keeps only its bounds, unless one constraint needs to see the holes that " +
      "another makes in it, and it is DISCRETE or its values are listed. " +
      "Short tuples that would make a table of over 16 million entries, nearly all of them blank, are only partial.",
    columns: ["Strength", "After propagation"],
    rows: [
      ["domain", "every value left is part of an assignment that satisfies the constraint"],
      ["bounds", "so are the ends of each domain, if holes in the other domains are ignored"],
      ["partial", "neither is promised"],
    ],
  },
  family("Comparison and arithmetic", ARITHMETIC),
  family("Sums", SUMS),
  family("Counting", COUNTING),
  family("Element", ELEMENT),
  family("Two vectors", VECTORS),
  family("One variable", MEMBERSHIP),
  family("Tables", TABLES),
  { ...family("Scheduling and packing", { ...SCHEDULING, ...PACKING }), text: BEYOND_MINION },
  { ...family("Paths", PATHS), text: BEYOND_MINION },
  family("Constraints on constraints", LOGIC),
  {
    title: "Other argument shapes",
    text: "These come from the Minion 0.4 manual and from Minion's internal names. Any input may use them.",
    columns: ["Written", "Means"],
    rows: [
      ["product(V, x)", "vectorproduct(V, x)"],
      ["product(V, K, x)", "weightedsumeq(K, V, x)"],
      ["weightedsumleq(V, K, x)", "weightedsumleq(K, V, x); likewise the geq and eq forms"],
      ["watchsumleq(V, x)", "sumleq(V, x); likewise the geq form"],
      ["watchsumleq(V, W)", "the sum of V is at most the sum of W; likewise the geq form"],
      ["litsumeq(V, x)", "sumeq(V, x)"],
      ["litsumeq(V, [k])", "sumeq(V, k)"],
      ["litsumeq(V, K)", "V[i] = K[i] at every position"],
      ...[...FUSED_REIFICATIONS].map(([fused, name]) => [`${fused}(x, y, r)`, `reify(${name}(x, y), r)`]),
    ],
  },
];

function markdown(): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const prose = (text: string): string => text.replace(/[*<]/g, "\\$&");
  const sections = SECTIONS.map(({ title, text, columns, rows }) => {
    const body = rows.map(([code, ...rest]) => line([`\`${code}\``, ...rest.map(prose)]));
    const table = [line(columns), line(columns.map(() => "---")), ...body].join("\n");
    return [`## ${title}`, text, table].filter(Boolean).join("\n\n");
  });
  const origin = "<!-- Written by `node scripts/write-reference.js` from the catalogue in src/constraints. -->";
  return `${["# Constraints", origin, INTRODUCTION, ...sections].join("\n\n")}\n`;
}

function manPage(): string {
  const roff = (text: string): string => text.replaceAll("-", "\\-");
  const sections = SECTIONS.flatMap(({ title, text, rows }) => [
    `.SH ${title.toUpperCase()}`,
    ...(text ? [text] : []),
    ...rows.flatMap(([code, meaning, strength, aliases]) => [
      ".TP",
      `\\fB${roff(code)}\\fR`,
      roff(`${meaning}.${strength ? ` Strength: ${strength}.` : ""}${aliases ? ` Other names: ${aliases}.` : ""}`),
    ]),
  ]);
  return `${[
    '.\\" Written by "node scripts/write-reference.js" from the catalogue in src/constraints.',
    '.TH MINION-CONSTRAINTS 7 "" "minion-toolkit" "Minion Toolkit"',
    ".SH NAME",
    "minion\\-constraints \\- every constraint, and when it holds",
    ".SH DESCRIPTION",
    INTRODUCTION,
    ...sections,
    ".SH SEE ALSO",
    ".BR minion\\-ir (5),",
    ".BR minion\\-check (1),",
    ".BR minion\\-solve (1)",
  ].join("\n")}\n`;
}

export const REFERENCE_FILES: Readonly<Record<string, string>> = {
  "docs/constraints.md": markdown(),
  "man/minion-constraints.7": manPage(),
};
