// Other people's models, with their own formulas. DTG_EFFORT raises the size up to which they are compared.
import { existsSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DtgError, loadSuite, verify } from "../../../src/index.js";
import { expectTracesReplay, verdictsOf } from "../../support/reduced.js";
import { hasShared, shared } from "../../support/shared.js";

const EFFORT = Number(process.env.DTG_EFFORT ?? 1);
const FOLDERS = ["rebeca", "rebeca/wild", "rebeca/language", "automata/models"];

async function compare(file) {
  const own = [".property", ".q"].map((ending) => file.replace(/\.\w+$/, ending)).find(existsSync);
  const options = { jobs: 1, maxStates: 1500 * EFFORT ** 2, ...(file.endsWith(".rebeca") && { lenientIndex: true }) };
  let [suites, expected] = [[], undefined];
  try {
    suites = own ? [await loadSuite(own)] : [];
    expected = await verify(file, suites, { ...options, method: "graph" });
  } catch (error) {
    if (error instanceof DtgError) return false;
    throw error;
  }
  const actual = await verify(file, suites, { ...options, method: "reduced", trace: true });
  expect(verdictsOf(actual), file).toEqual(verdictsOf(expected));
  await expectTracesReplay(file, actual, options);
  return actual.model.states < expected.model.states;
}

describe.skipIf(!hasShared)("reduced searches agree with the whole graph", () => {
  it.each(FOLDERS)("in %s", { timeout: 600_000 * EFFORT }, async (folder) => {
    const files = readdirSync(shared(folder)).filter((name) => /\.(?:rebeca|xml|xta|tck)$/.test(name));
    let smaller = 0;
    for (const name of files) smaller += Number(await compare(shared(`${folder}/${name}`)));
    expect(files.length).toBeGreaterThan(0);
    if (folder === "rebeca") expect(smaller).toBeGreaterThan(0);
  });
});
