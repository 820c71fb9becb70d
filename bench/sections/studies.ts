// The four case studies of the paper, beside the figures that it publishes.
import { formatCount } from "../../src/base/text.js";
import { replaceMeasured } from "../figures.js";
import type { Bench } from "../harness.js";
import { checkModel } from "./rebeca.js";

/** Its states, folded states, time to generate, and time to check the unfolded graph with its new algorithm. */
const PUBLISHED: [string, number, number, string, string][] = [
  ["noc-3", 442, 68, "1 s", "< 1 s"],
  ["noc-4", 1239, 122, "2 s", "< 1 s"],
  ["noc-5", 3117, 126, "7 s", "< 1 s"],
  ["noc-6", 9907, 129, "35 s", "1 s"],
  ["noc-7", 35_746, 102, "6.8 min", "5 s"],
  ["noc-8", 136_666, 117, "1.4 h", "16 s"],
  ["yarn-1", 180, 56, "< 1 s", "< 1 s"],
  ["yarn-2", 5506, 1283, "1 s", "< 1 s"],
  ["yarn-3", 177_989, 24_639, "14.5 min", "18.8 min"],
  ["ticket-2", 77, 10, "< 1 s", "< 1 s"],
  ["ticket-3", 360, 40, "< 1 s", "< 1 s"],
  ["ticket-4", 1825, 184, "< 1 s", "1 s"],
  ["ticket-5", 10_708, 1047, "6 s", "1 s"],
  ["ticket-6", 73_461, 6997, "3.4 min", "1.7 min"],
  ["tinyos-TDMA-25-5-3-10", 1741, 402, "< 1 s", "< 1 s"],
];

/** Its table has a page of its own, and it adds no rows. */
export function studies(bench: Bench): void {
  const rows = PUBLISHED.flatMap(([name, states, folded, generating, checking]) => {
    const [whole, reduced] = [checkModel(bench, name), checkModel(bench, name, "--fold")];
    if (!whole || !reduced) return [];
    const counts = [whole.states, states, reduced.states, folded].map(formatCount);
    return `| ${[name, ...counts, `${(whole.milliseconds / 1000).toFixed(2)} s`, generating, checking].join(" | ")} |`;
  });
  const head =
    "| Model | States | Published | Folded | Published | Source to verdict | Published: generating | Published: checking |\n|---|--:|--:|--:|--:|--:|--:|--:|";
  const table = [head, ...rows].join("\n");
  console.log(table);
  if (bench.isFull && rows.length > 0) replaceMeasured("docs/reference/case-studies.md", table);
}
