import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../src/index.js";
import { commandsIn } from "./support/manual.js";
import { dtg, root, scratch } from "./support/tools.js";

const PAGES = [
  "README.md",
  ...readdirSync(root("docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(root(page), "utf8");
const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/```(\w*)\n(.*?)```/gs)]
      .filter((match) => match[1] === language)
      .map((match) => [page, match[2]]),
  );

describe("the manual", () => {
  it.each(blocks("js"))("has a program that prints what it says, in %s", (_, code) => {
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", code], {
      cwd: root(),
      encoding: "utf8",
      env: {},
    });
    expect(output.trim()).toBe(/console\.log.*\/\/ (.*)/.exec(code)[1]);
  });

  const sessions = blocks("").filter(([page, text]) => text.startsWith("$ dtg") && page !== "docs/guide/tutorial.md");
  it.each(sessions)("shows real output, in %s", (_, text) => {
    expect(dtg(commandsIn(text)[0], { cwd: root() }).stdout).toContain(text.slice(text.indexOf("\n") + 1));
  });

  /** Left out are those that take long, or need a queue, a cluster or the reader's own files. */
  const isQuick = (text) => /^dtg .*datasets\//m.test(text) && !/dtg batch|-D (nodes|masters|drift)=/.test(text);
  it.each(blocks("sh").filter(([, text]) => isQuick(text)))("has commands that run, in %s", (_, text) => {
    const file = scratch();
    cpSync(root("datasets"), file("datasets"), { recursive: true });
    for (const args of commandsIn(text)) {
      const { status, stderr } = dtg(args, { cwd: file() });
      expect([0, 1, 3], stderr).toContain(status);
    }
  });

  it.each(PAGES)("links to files and headings that exist, in %s", (page) => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    const broken = [...textOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(root(target))) return true;
      return anchor && ![...textOf(target).matchAll(/^#+ (.*)/gm)].some((heading) => anchorOf(heading[1]) === anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  it("has every page in the README's table", () => {
    expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
  });

  it("teaches formulas with their real verdicts", async () => {
    const rows = [...textOf("docs/reference/formulas.md").matchAll(/^\| `(.*?)` .*\| (holds|fails) \|$/gm)];
    const graph = await library.loadGraph(root("datasets/crossing.dtg"));
    const { results } = library.check(
      graph,
      rows.map((row) => row[1]),
    );
    expect(rows.length).toBeGreaterThan(10);
    expect(results.map((result) => result.verdict)).toEqual(rows.map((row) => row[2]));
  });

  it("names every export of the library", () => {
    expect(Object.keys(library).filter((name) => !textOf("docs/reference/api.md").includes(`\`${name}`))).toEqual([]);
  });
});
