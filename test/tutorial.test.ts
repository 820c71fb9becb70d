// Follows docs/guide/tutorial.md as its reader does: saves its files, makes its edits, and runs its commands.
import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { commandsIn } from "./support/manual.js";
import { dtg, root, scratch } from "./support/tools.js";

/** One side of a diff: its lines without those that have the other side's sign. */
const without = (sign, diff) =>
  diff
    .split("\n")
    .filter((line) => !line.startsWith(sign))
    .map((line) => line.slice(1))
    .join("\n");

it("the tutorial shows what its commands print", () => {
  const file = scratch();
  const page = readFileSync(root("docs/guide/tutorial.md"), "utf8");
  const statuses = [];
  for (const [, name, language, text] of page.matchAll(/(?:`([\w.]+)`:\n\n)?```(\w*)\n(.*?)```/gs)) {
    if (language === "diff") {
      const before = readFileSync(file(name), "utf8");
      expect(before).toContain(without("+", text));
      file(name, before.replace(without("+", text), without("-", text)));
    } else if (name) file(name, text);
    else if (language === "yaml") statuses.push(dtg(commandsIn(text)[0], { cwd: file() }).status);
    else if (text.startsWith("$ dtg")) {
      const { status, stdout, stderr } = dtg(commandsIn(text)[0], { cwd: file() });
      expect(stderr + stdout.replace(/ \(load .*\)/, "")).toBe(text.slice(text.indexOf("\n") + 1));
      statuses.push(status);
    }
  }
  expect(statuses).toEqual([0, 1, 1, 0, 0, 0, 0]);
  expect([existsSync(file("results.xml")), existsSync(file("report.html"))]).toEqual([true, true]);
});
