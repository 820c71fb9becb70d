// Small inputs with known right results, each folder of them described by its cases.json.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { hasShared, shared, sharedJson } from "./shared.js";
import { scratch, startDtg } from "./tools.js";

/** A case may write files, so it runs in a copy. */
function copyOf(folder) {
  const file = scratch();
  for (const entry of readdirSync(shared(folder), { withFileTypes: true }))
    if (entry.isFile()) writeFileSync(file(entry.name), readFileSync(shared(`${folder}/${entry.name}`)));
  return file();
}

async function expectResult(folder, { what: _, first, args, says, orSays, ...expected }) {
  const cwd = copyOf(folder);
  const prepared = first && (await startDtg(first, { cwd }).ended);
  const { status, stdout, stderr } = await startDtg([...args, "--json"], { cwd }).ended;
  // A message quotes the input's name and lines, which must not pass for its own words.
  const said = ((prepared?.stderr ?? "") + stderr).replaceAll(args[1], "");
  if (says) expect(said).toMatch(new RegExp(says));
  const { results = [], model } = stdout ? JSON.parse(stdout) : {};
  const [{ value, satisfyingCount: count } = {}] = results;
  const found = { status, holds: results.map(({ holds }) => holds), value, count, states: model?.states };
  if (!(orSays && new RegExp(orSays).test(said))) expect(found, stderr).toMatchObject(expected);
  expect(said).not.toMatch(/internal error/);
}

/** A test for each case of a folder, or one that is skipped if the folder is absent. */
export function testCasesIn(folder) {
  if (!hasShared) return it.skip(`${folder} is absent`);
  const cases = sharedJson(`${folder}/cases.json`).map((one) => [one.what, one.args[1], one]);
  it.each(cases)("%s: %s", (_, __, one) => expectResult(folder, one));
}
