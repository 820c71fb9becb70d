import { expect, it } from "vitest";
import { logicOf } from "../../../src/engines/reduced/logic.js";
import { parseTree } from "../../../src/logic/parse.js";

it.each([
  ["reachability", ["p", "AG p", "EF<=3 (p && q)", "AG p -> !EF q", "E(!p U<=4 p)"]],
  ["linear", ["AF p", "EG p", "E(p U q)", "E(!p U>=4 p)", "G F p", "p --> q", "AG(p -> AF<=2 q)", "AG p || AF q"]],
  ["branching", ["AG EF p", "AF AG p", "AG(AF p || AG q)", "AG(AF p -> q)", "EF AG p", "G EF p", "AG !AF p"]],
])("knows the formulas that need %s", (logic, formulas) => {
  expect(formulas.filter((formula) => logicOf(parseTree(formula, "test")) !== logic)).toEqual([]);
});
