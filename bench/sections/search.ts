// A search that stores no transitions, and a model with many local states.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { formatCount } from "../../src/base/text.js";
import type { VerifyReport } from "../../src/index.js";
import { type Bench, measured, scratchFile } from "../harness.js";
import { besideRelease } from "./exploring.js";

/** By the number of cards in a cell. The counts are those of the Model Checking Contest and of its sources. */
const KANBAN_SIZES = {
  5: { states: 2_546_432, transitions: 24_460_016 },
  7: { states: 41_644_800, transitions: 450_455_040 },
  10: { states: 1_005_927_208, transitions: 12_032_229_352 },
} as const;

type Cards = keyof typeof KANBAN_SIZES;

/** Ciardo and Tilgner's production line: work goes from cell 1 to both 2 and 3, and from those to 4. */
function kanban(cards: Cards): string {
  const cells = [1, 2, 3, 4].map(
    (cell) => `pl free${cell} (${cards})
      tr pass${cell} busy${cell} -> done${cell}
      tr reject${cell} busy${cell} -> faulty${cell}
      tr redo${cell} faulty${cell} -> busy${cell}`,
  );
  const file = scratchFile(`kanban-${cards}.net`);
  writeFileSync(
    file,
    `${cells.join("\n")}
      tr enter free1 -> busy1
      tr fork done1 free2 free3 -> free1 busy2 busy3
      tr join done2 done3 free4 -> free2 free3 busy4
      tr leave done4 -> free4`,
  );
  return file;
}

function neverDead(cards: Cards, method: string): ReturnType<typeof measured> {
  const cost = measured("dist/cli.cjs", "verify", kanban(cards), "-f", "AG !dead", "--method", method, "--json");
  const { model, results }: VerifyReport = JSON.parse(cost.stdout);
  assert.deepEqual([model, results[0].verdict], [{ ...KANBAN_SIZES[cards], deadlocks: 0 }, "holds"]);
  return cost;
}

function nameOf(cards: Cards): string {
  return `\`AG !dead\` on Kanban-${cards}, ${formatCount(KANBAN_SIZES[cards].states)} states, by \`--method search\``;
}

export async function search(bench: Bench): Promise<void> {
  const { add, isFull } = bench;
  const [ours, theirs] = ["search", "graph"].map((method) => neverDead(5, method).milliseconds);
  add({ what: nameOf(5), ours, against: "`--method graph`", theirs, target: { timesAsFast: 1 }, isDetail: true });
  if (!isFull) return;
  const { milliseconds, megabytes } = neverDead(7, "search");
  add({ what: nameOf(7), ours: milliseconds });
  const bytes = (1e6 * megabytes) / KANBAN_SIZES[7].states;
  add({ what: "its peak memory for each state", ours: bytes, unit: "bytes", target: { atMost: 20 } });
  const args = ["datasets/roll-call.rebeca", "-f", "AG EF monitor.missing == 1"];
  await besideRelease(bench, { name: "a monitor with long queues", args, states: 1_182_764, holds: [true], runs: 2 });
}

export function billionStates({ add }: Bench): void {
  const { milliseconds, megabytes } = neverDead(10, "search");
  add({ what: nameOf(10), ours: milliseconds });
  add({ what: "its peak memory", ours: megabytes, unit: "MB", target: { atMost: 16_000 } });
}
