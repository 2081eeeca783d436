import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { REFERENCE_FILES } from "../../scripts/constraint-reference.js";
import { holds } from "../../src/constraints/holds.js";
import { termsOf } from "../../src/constraints/scope.js";
import { SIGNATURES } from "../../src/constraints/signatures.js";
import { referenceTo } from "../../src/ir/names.js";
import { call, constraint, modelOf, SAMPLE } from "../ir/streams.js";

const BIG = 2 ** 31 - 1;
const YES = JSON.stringify(call("true"));
const NO = JSON.stringify(call("false"));

// Names; arguments for which they hold; arguments for which they do not. Semicolons part the cases.
const CASES = [
  ["eq gaceq", "2,2", "2,3"],
  ["diseq watchneq", "2,3", "2,2"],
  ["minuseq minusequal", "2,-2; 0,0", "2,2"],
  ["ineq", "3,1,2", "3,1,1"],
  ["watchless", "1,2", "2,2"],
  ["abs", "2,-2", "-2,2"],
  ["difference", "1,4,3; 4,1,3", "1,4,-3"],
  ["product Product", "-2,3,-6; [2,3,4],24; [1,2],[3,4],11", `${BIG},${BIG},1; 65536,65536,0; [2,3],5`],
  ["vectorproduct", `[],1; [${Array(40).fill(BIG)},0],0`, "[65536,65536],0"],
  ["div", "7,2,3; -7,2,-4; 7,-2,-4; -7,-2,3", "7,0,0; -7,2,-3"],
  ["div_undefzero", "7,0,0; -7,2,-4", "7,0,1"],
  ["modulo", "7,2,1; -7,2,1; 7,-2,-1; -7,-2,-1; -4,2,0", "7,0,0; -7,2,-1"],
  ["modulo_undefzero", "7,0,0; -7,2,1", "7,0,7"],
  ["pow", "0,0,1; -2,3,-8; 1,-5,1; -1,-2,1; -1,-3,-1; 0,99,0; 3,19,1162261467", `2,-1,0; 0,-1,0; 2,32,0; 2,${BIG},0`],
  ["min", "[3,1,2],1", "[3,1],0; [3,1],3; [],0"],
  ["max", "[3,1,2],3", "[3,1],4; [3,1],1; [],0"],
  ["sumleq watchsumleq", "[1,1],2; [],0; [5,5],10", "[1,1],1"],
  ["sumgeq watchsumgeq", "[1,1],2; [],0", `[1,1],3; [${-BIG},${-BIG}],0`],
  ["watchsumleq", "[1,1],[2,0]", "[1,1],[1,0]"],
  ["sumeq sum", "[1,2],3", "[1,2],2; [1,2],4"],
  ["weightedsumleq", "[2,-1],[3,1],5", `[2,-1],[3,1],4; [${BIG},1,${-BIG}],[${BIG},1,${BIG}],0`],
  ["weightedsumgeq", "[2,-1],[3,1],5", "[2,-1],[3,1],6"],
  ["weightedsumeq", `[${BIG},1,${-BIG}],[${BIG},1,${BIG}],1`, "[2],[3],5; [2],[3],7"],
  ["litsumgeq", "[1,2],[1,3],1; [],[],0", "[1,2],[1,3],2"],
  ["litsumeq litsumequal", "[1,2],[1,3],1; [1,2],3; [1,2],[3]; [1,2],[1,2]", "[1,2],[1,2],1; [1,2],4; [1,2],[2,1]"],
  ["or", "[0,1]", "[0,0]; []"],
  ["alldiff gacalldiff alldiffgacslow", "[]; [1,2]", "[1,2,1]"],
  ["alldiffmatrix", "[],1; [5,0,0,5],5", "[5,5,0,0],5; [5,0,5,0],5; [5,0,0,0],5"],
  ["occurrence occurence", "[1,2,1],1,2; [],1,0", "[1,2,1],1,1"],
  ["occurrenceleq", "[1,1],1,2", "[1,1],1,1; [],1,-1"],
  ["occurrencegeq", "[1,1],1,2; [],1,-1", "[1,1],1,3"],
  ["gcc gccweak", "[1,1,9],[1,2],[2,0]; [],[],[]", "[1,1,9],[1,2],[2,1]"],
  ["nvalueleq", "[1,1,2],2; [],0", "[1,1,2],1"],
  ["nvaluegeq", "[1,1,2],2", "[1,1,2],3"],
  ["element watchelement GACelement gacelement-deprecated", "[4,5],1,5", "[4,5],0,5; [4,5],2,0; [4,5],-1,5"],
  ["element_one watchelement_one", "[4,5],1,4", "[4,5],0,0; [4,5],1,5"],
  ["element_undefzero watchelement_undefzero", "[4,5],1,5; [4,5],2,0; [],0,0", "[4,5],2,5; [4,5],1,0"],
  ["watchelement_one_undefzero", "[4,5],2,5; [4,5],0,0", "[4,5],0,4"],
  ["lexleq lexleq[rv] lexleq[quick]", "[],[]; [1,9],[2,0]; [1],[1]", "[1,3],[1,2]"],
  ["lexless lexless[quick]", "[1,9],[2,0]", "[],[]; [1],[1]; [2,0],[1,9]"],
  ["watchvecneq", "[1,2],[1,3]", "[],[]; [1],[1]"],
  ["watchvecexists_less", "[9,2],[1,3]", "[],[]; [2,3],[1,3]"],
  ["hamming", "[1,2],[3,4],1; [],[],0", "[1,2],[1,4],2"],
  ["not-hamming", "[1,2],[1,4],2", "[1,2],[1,4],1; [],[],0"],
  [
    "frameupdate",
    "[1,2,3],[2,3,9],[1],[3],1; [1,2,3,4],[3,4,0,0],[1],[],2; [1,2],[1,2],[2],[],2",
    "[1,2,3],[2,4,9],[1],[3],1; [1,1],[1,1],[1,1],[],1; [1],[1],[0],[],1; [1],[1],[],[2],1",
  ],
  ["w-literal", "1,1", "1,2"],
  ["w-notliteral", "1,2", "1,1"],
  ["w-inset", "1,[3,1,1]", "2,[3,1]; 1,[]"],
  ["w-notinset", "2,[3,1]; 1,[]", "1,[3,1]"],
  ["w-inrange", "1,[1,2]; 2,[1,2]", "3,[1,2]; 1,[2,1]"],
  ["w-notinrange", "3,[1,2]; 1,[2,1]", "1,[1,2]; 2,[1,2]"],
  ["w-inintervalset", "6,[5,6,0,1]", "3,[5,6,0,1]"],
  ["table lighttable gacschema mddc str2plus", "[1,2],[[0,0],[1,2]]; [],[[]]", "[1,2],[[2,1]]; [1],[]"],
  ["negativetable negativemddc", "[1,2],[[2,1]]; [1],[]", "[1,2],[[0,0],[1,2]]; [],[[]]"],
  ["haggisgac haggisgac-stable shortstr2", "[1,2],[[[0,9]],[[1,2]]]; [1],[[]]", "[1,2],[[[0,1],[1,3]]]; [1],[]"],
  ["shortctuplestr2", "[1,2],[[[0,9],[0,1],[1,2]]]", "[1,2],[[[0,9],[0,1],[1,3]]]"],
  [
    "cumulative",
    `[0,2,1],[2,2,2],[1,1,1],2; [0],[0],[9],0; [],[],[],0; [${BIG},0],[${BIG},${BIG}],[1,1],1`,
    "[0,1,1],[2,2,2],[1,1,1],2; [0],[1],[3],2; [0],[-1],[1],1; [0],[1],[-1],1; [],[],[],-1",
  ],
  ["disjunctive", "[2,0],[1,2]; [0,1],[3,0]; [],[]", "[1,0],[1,2]; [0,0],[1,1]; [0],[-1]"],
  ["diffn", "[0,2],[0,0],[2,2],[2,2]; [0,0],[2,0],[2,2],[2,2]", "[0,1],[0,1],[2,2],[2,2]; [0,1],[0,1],[2,0],[2,0]"],
  [
    "binpacking",
    "[1,0,1],[2,3,4],[3,6,0]; [],[],[]; [0],[0],[0]",
    "[1,0],[2,3],[2,3]; [1],[0],[0]; [],[],[1]; [-1],[0],[0]",
  ],
  ["binpacking_one", "[2,1,2],[2,3,4],[3,6]", "[0],[1],[1]"],
  ["circuit", "[2,0,1]; []", "[0]; [1,0,3,2]; [1,0,2]; [1,2,1]; [1,2,3]"],
  ["circuit_one", "[3,1,2]", "[2,0,1]; [1]"],
  ["subcircuit", "[]; [0,1]; [0,3,2,1]", "[1,0,3,2]; [1,1]; [1]; [1,2,1]"],
  ["subcircuit_one", "[1]; [3,2,1]", "[0]; [2,1,4,3]"],
  ["inverse", "[2,0,1],[1,2,0]; [],[]", "[2,0,1],[2,0,1]; [0,0],[0,1]; [1],[1]"],
  ["inverse_one", "[3,1,2],[2,3,1]", "[0],[0]"],
  [
    "regular",
    "[5,6],[[0,5,1],[0,5,2],[2,6,0]],0,[0]; [],[],3,[3]",
    "[5],[[0,5,1]],0,[0]; [6],[[0,5,1]],0,[1]; [1],[],0,[0]",
  ],
  ["reify", `${YES},1; ${NO},0`, `${YES},0; ${NO},1`],
  ["reifyimply reifyimply-quick reifyImplies guide", `${YES},1; ${YES},0; ${NO},0`, `${NO},1`],
  ["watched-and", `[]; [${YES},${YES}]`, `[${YES},${NO}]`],
  ["watched-or", `[${NO},${YES}]`, `[]; [${NO}]`],
  ["check[assign] check[gsa] forwardchecking", YES, NO],
  ["__reify_eq", "1,1,1; 1,2,0", "1,1,0"],
  ["__reify_diseq", "1,2,1", "1,2,0"],
  ["__reify_minuseq", "1,-1,1", "1,1,1"],
].flatMap(([names, yes, no]) => names.split(" ").map((name) => [name, yes, no]));

test.each(CASES)("%s holds exactly when it should", async (name, yes, no) => {
  for (const [cases, truth] of [
    [yes, true],
    [no, false],
  ] as const) {
    for (const args of cases.split(";")) {
      const model = await modelOf([constraint(name, ...JSON.parse(`[${args}]`))]);
      expect(
        holds(
          model.constraints[0],
          model.domains.map(([value]) => value),
        ),
        args,
      ).toBe(truth);
    }
  }
});

test("every constraint has cases above, and a place in the reference", () => {
  const tested = new Set(["true", "false", ...CASES.map(([name]) => name)]);
  const isCovered = (name: string) => tested.has(name) && REFERENCE_FILES["docs/constraints.md"].includes(`\`${name}(`);
  expect(Object.keys(SIGNATURES).filter((name) => !isCovered(name))).toEqual([]);
});

test.each(Object.keys(REFERENCE_FILES))("%s matches the catalogue (node scripts/write-reference.js)", (path) => {
  expect(readFileSync(path, "utf8")).toBe(REFERENCE_FILES[path]);
});

test("a constraint's terms include those of the constraints within it", async () => {
  const model = await modelOf(SAMPLE);
  expect(termsOf(model.constraints[1]).map((term) => referenceTo(model, term))).toEqual([
    "m[0,1]",
    "m[1,1]",
    2,
    "x",
    "!b",
  ]);
});
