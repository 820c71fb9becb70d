// npm run fuzz -- [--minutes 10] [--seed N] [FAMILY...]      Finds are saved in build/fuzz/.
import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { FAMILIES, fuzzOnce } from "./families.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { minutes: { type: "string" }, seed: { type: "string" } },
});
const unknown = positionals.find((family) => !(family in FAMILIES));
if (unknown) throw new Error(`there is no family ${unknown}; use one of: ${Object.keys(FAMILIES).join(", ")}`);
for (const family of positionals.length > 0 ? positionals : Object.keys(FAMILIES)) {
  const folder = `build/fuzz/${family}`;
  mkdirSync(folder, { recursive: true });
  const first = Number(values.seed ?? Date.now() % 1e9);
  const counts = { result: 0, refusal: 0, find: 0 };
  let slowest = { milliseconds: 0, seed: first };
  for (
    let seed = first, end = Date.now() + 60_000 * Number(values.minutes ?? 10);
    Date.now() < end && counts.find < 10;
    seed++
  ) {
    const start = Date.now();
    const { outcome, error, input } = await fuzzOnce(family, seed, folder);
    if (Date.now() - start > slowest.milliseconds) slowest = { milliseconds: Date.now() - start, seed };
    counts[outcome]++;
    if (outcome !== "find") continue;
    process.exitCode = 1;
    writeFileSync(`${folder}/${seed}`, input ?? "");
    console.log(
      `${folder}/${seed}: ${String(error?.stack ?? error)
        .split("\n")
        .slice(0, 3)
        .join("\n")}`,
    );
  }
  console.log(`${family}, from seed ${first}: ${JSON.stringify({ ...counts, slowest })}`);
}
