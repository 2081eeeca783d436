import { parseModel, parseRecords } from "../../src/syntax/parse.js";

export async function* chunksOf(text, size = text.length) {
  for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
}

export const modelOf = (text, size?) => parseModel(chunksOf(text, size), "m.minion");

export async function recordsIn(text, size?) {
  const records = [];
  for await (const batch of parseRecords(chunksOf(text, size), "m.minion")) records.push(...batch);
  return records;
}

export const MINION_1 = `MINION 2
# Every part of the language.
2
1 -3 3 1
1 {1 15 27} 1
2 0 3 2
1 {-5,1,1000000} 1
[x4,nx0, x 5] [d,a,a]
2 [x4,x5] [2,3]
1 [[x0,x1] [x4,7,nx1]]
1 [[[0,1,2],[3,4,5]],[[6,7,8],[9,10,x2]]]
tuplelists 1
2 2 0 1
3 2
objective maximising x3
print m0
table(v0,t0)
table(row(m0,0),{<0,1>,<1,0>})
reifyimply(weightedsumleq(v1,col(m0,1),x2),nx0)
sumleq (rowX(t0,1,0),x6)
`;

export const MINION_3 = `# Every part of the language.
MINION
3
**VARIABLES**
BOOL b
DISCRETE m[2,2]{0..3}
bound x {-2147483647..2147483647}
SPARSEBOUND s {1,5,9}
DISCRETE holes {0..1,7}
ALIAS pair[2] = [! b, m[ 1 , 01 ]]
**TUPLELIST**
t 2 2
0 1
1 0
**SHORTTUPLELIST**
u 2 [(0,1),(1,0),] []
**SEARCH**
VARORDER SDF m
MINIMIZING [s,holes]
VALORDER [a,d,d,d]
VARORDER AUX [b,]
SYMORDER [b]
PRINT[m,[b,s],x]
**CONSTRAINTS**
table(m[0,_],t) haggisgac(pair,u)
watched-or({w-literal(s,5), # a comment, with (brackets)
  reify(lexleq[rv](m[_,0],[m[_,1]]),!b), check[gsa](true())})
negativetable([s],{<1>})
**EOF**
`;
