// Small inputs on which the product was wrong, by kind.
import { readdirSync } from "node:fs";
import { describe } from "vitest";
import { testCasesIn } from "./support/cases.js";
import { hasShared, shared } from "./support/shared.js";

const KINDS = hasShared ? readdirSync(shared("cases")).map((kind) => `cases/${kind}`) : ["cases"];

describe.each(KINDS)("%s", (folder) => {
  testCasesIn(folder);
});
