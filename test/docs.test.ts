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

  /** A folder with the bundled models, and the files that the page shows after their names. */
  const folderFor = (page) => {
    const file = scratch();
    cpSync(root("datasets"), file("datasets"), { recursive: true });
    for (const [, name, text] of textOf(page).matchAll(/`(\w+\.\w+)`:\n\n```\w+\n(.*?)```/gs)) file(name, text);
    return file;
  };

  const sessions = blocks("").filter(([page, text]) => text.startsWith("$ dtg") && page !== "docs/guide/tutorial.md");
  it.each(sessions)("shows real output, in %s", (page, text) => {
    expect(dtg(commandsIn(text)[0], { cwd: folderFor(page)() }).stdout).toContain(text.slice(text.indexOf("\n") + 1));
  });

  /** Left out are those that take long, or need a queue, a cluster or the reader's own files. */
  const isQuick = (text) => /^dtg .*datasets\//m.test(text) && !/dtg batch|-D (nodes|masters|drift)=/.test(text);
  it.each(blocks("sh").filter(([, text]) => isQuick(text)))("has commands that run, in %s", (page, text) => {
    const file = folderFor(page);
    for (const args of commandsIn(text)) {
      const [redirect, target] = args.slice(-2);
      const { status, stdout, stderr } = dtg(redirect === ">" ? args.slice(0, -2) : args, { cwd: file() });
      expect(args[0] === "replay" ? [0] : [0, 1, 3], stderr).toContain(status);
      if (redirect === ">") file(target, stdout);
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

  it.each(PAGES)("names source files that exist, in %s", (page) => {
    const paths =
      textOf(page).match(/\b(?:src|wasm|bench|test|scripts|datasets)\/[\w/-]*(?:\.(?:ts|js|cpp)\b|\/(?=`))/g) ?? [];
    expect(paths.filter((path) => !existsSync(root(path)))).toEqual([]);
  });

  it("has four parts", () => {
    const parts = new Set(PAGES.slice(1).map((page) => page.split("/")[1]));
    expect([...parts].sort()).toEqual(["guide", "internals", "languages", "reference"]);
  });

  it("has a guide of at most 6,000 words", () => {
    const guide = PAGES.filter((page) => page.startsWith("docs/guide/")).map(textOf);
    expect(guide.join(" ").match(/\S+/g).length).toBeLessThanOrEqual(6000);
  });

  it("teaches formulas with their real verdicts", async () => {
    const rows = [...textOf("docs/guide/formulas.md").matchAll(/^\| `(.*?)` .*\| (holds|fails) \|$/gm)];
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
