import fc from "fast-check";
import { SIGNATURES } from "../../src/constraints/signatures.js";

const NAMES = Object.keys(SIGNATURES);
const DOMAINS = ["{-2..2}", "{0..2}", "{-1,1,2}", "{0..1}", "{-2..-1,2..3}"];
const ORDERS = [
  "",
  "VARORDER [m,!a] VALORDER [d,a]",
  "VARORDER [x,1] VARORDER AUX [b] VALORDER [d]",
  "VARORDER AUX [a]",
];
const PRINTS = ["", "PRINT [m,x,[!a,7]]", "PRINT NONE"];

/** Small MINION 3 files over the whole catalogue. Some break a constraint's own rules, and are not valid. */
export const randomText = fc.gen().map((generate) => {
  const below = (limit) => generate(() => fc.noBias(fc.nat(limit - 1)));
  const pick = (choices) => choices[below(choices.length)];
  const many = (length, make) => Array.from({ length }, make);
  const integer = () => below(5) - 1;
  const boolean = () => pick(["a", "!a", "b", "!b", 1]);
  const term = () => pick([boolean(), "x", "m[0]", "m[1]", integer()]);
  const lists = [];
  const named = (section, body) => `t${lists.push(`**${section}** t${lists.length + 1} ${body}`)}`;

  function constraint() {
    const name = pick(NAMES);
    const length = below(5);
    const count = below(4);
    const arity = name === "regular" ? 3 : length;
    const operand = name === "or" || name.startsWith("reify") ? boolean : term;
    const shortTuple = () => `[${many(length && below(3), () => `(${below(length)},${integer()})`)}]`;
    const writers = {
      term: operand,
      terms: () => `[${many(length, operand)}]`,
      integer,
      integers: () => `[${many(length, integer)}]`,
      tuples: () => named("TUPLELIST", [count, arity, ...many(count * arity, integer)].join(" ")),
      shortTuples: () => named("SHORTTUPLELIST", [count, ...many(count, shortTuple)].join(" ")),
      constraint,
      constraints: () => `{${many(count, constraint)}}`,
    };
    return `${name}(${SIGNATURES[name].map((kind) => writers[kind]())})`;
  }

  const declare = (name) => `${pick(["BOUND", "SPARSEBOUND", "DISCRETE"])} ${name} ${pick(DOMAINS)}`;
  const statement = pick([constraint, () => `reify(${constraint()},${boolean()})`])();
  return `MINION 3 **VARIABLES** BOOL a ${declare("x")} ${declare("m[2]")} BOOL b ${lists.join(" ")}
    **SEARCH** ${pick(ORDERS)} ${pick(PRINTS)} **CONSTRAINTS** ${statement} **EOF**`;
});
