import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { describe, expect, it } from "vitest";
import { root } from "./support/tools.js";

const foldersIn = (parent, names) => names.split(" ").map((name) => `${parent}/${name}/`);

/** A file belongs to the longest of these that starts its path, and imports only from that one and those before it. */
const CORE = [
  "wasm/",
  ...foldersIn(
    "src",
    "base graph generate syntax logic reduce explore model lang formats evidence check engines report run",
  ),
  "src/core.ts",
];
const LAYERS = [...CORE, ...foldersIn("src", "playground node campaign cli"), "src/index.ts"];
/** The same within the checker. Its options and its atoms, and a path, are data that all its parts share. */
const CHECKER = [
  ...["options.ts", "bind/atom.ts", "trace/path.ts"].map((name) => `src/check/${name}`),
  ...foldersIn("src/check", "passes ltl chain bind plan run bounds trace"),
  "src/check/",
];

const files = ["src", "wasm"]
  .flatMap((folder) => readdirSync(root(folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"));
const textOf = (file) => readFileSync(root(file), "utf8");
const specifiersOf = (file) =>
  [...textOf(file).matchAll(/(?:\bfrom |import\(|^import )"([^"]+)"/gm)].map(([, name]) => name);
const importsOf = (file) =>
  specifiersOf(file)
    .filter((name) => name.startsWith(".") && name.endsWith(".js"))
    .map((name) => join(dirname(file), name).replace(/\.js$/, ".ts"));
const layerOf = (file, layers = LAYERS) =>
  layers.indexOf(
    layers
      .filter((layer) => file.startsWith(layer))
      .sort()
      .at(-1),
  );
const linksWhere = (isWrong) =>
  files.flatMap((file) => importsOf(file).flatMap((target) => (isWrong(file, target) ? `${file} -> ${target}` : [])));

describe("the layers", () => {
  it("hold every file", () => {
    expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  });

  it("import only from those above", () => {
    expect(linksWhere((file, target) => layerOf(target) > layerOf(file))).toEqual([]);
  });

  it("are kept within the checker too", () => {
    const isLater = (file, target) => layerOf(target, CHECKER) > layerOf(file, CHECKER);
    expect(linksWhere((file, target) => file.startsWith("src/check/") && isLater(file, target))).toEqual([]);
  });

  it("show a language what a search asks of a model, and no search", () => {
    const isSearch = (file) => /^src\/explore\/(?!(?:model|dictionary|reduction)\.ts)/.test(file);
    expect(linksWhere((file, target) => file.startsWith("src/lang/") && isSearch(target))).toEqual([]);
  });

  it("keep languages and formats out of the evidence, the checker and the engines", () => {
    const readsSource = (file) => /^src\/(?:lang|formats)\//.test(file);
    const isBlind = (file) => /^src\/(?:evidence|check|engines)\//.test(file);
    expect(linksWhere((file, target) => isBlind(file) && readsSource(target))).toEqual([]);
  });

  it("are mirrored by the tests", () => {
    const folders = readdirSync(root("test"), { recursive: true })
      .filter((name) => name.endsWith(".test.ts"))
      .map(dirname);
    expect(folders.filter((folder) => !existsSync(root(`src/${folder}`)))).toEqual([]);
  });

  it("have no circle between files", () => {
    const circles = [];
    const done = new Set();
    const visit = (file, path) => {
      if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
      else if (!done.has(file)) for (const target of importsOf(file)) visit(target, [...path, file]);
      if (!path.includes(file)) done.add(file);
    };
    for (const file of files) visit(file, []);
    expect(circles).toEqual([]);
  });

  it("keep Node out of the core", () => {
    const usesNode = (file) =>
      specifiersOf(file).some((name) => name.startsWith("node:")) ||
      /\b(?:Buffer\b|process\.)/.test(textOf(file).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ""));
    expect(files.filter((file) => layerOf(file) < CORE.length && usesNode(file))).toEqual([]);
  });

  it("keep each language in its folder", () => {
    const languageOf = (file) => /^src\/lang\/(rebeca|nets|automata)\//.exec(file)?.[1];
    const reachesIn = (file, target) => languageOf(target) && languageOf(target) !== languageOf(file);
    expect(linksWhere((file, target) => reachesIn(file, target) && file !== "src/run/registry.ts")).toEqual([]);
    const naming = files.filter((file) => /rebeca/i.test(textOf(file)) && languageOf(file) !== "rebeca");
    expect(naming).toEqual(["src/run/registry.ts"]);
  });

  it("keep the names of formats and tools out of the checker", () => {
    // Capitals part words too, as in isLog.
    const wordsOf = (file) => `${file} ${textOf(file)}`.replace(/([a-z])([A-Z])/g, "$1 $2");
    const namesSource = (file) => /\b(?:logs?|logged|afra|rmc|ltl block)\b/i.test(wordsOf(file));
    expect(files.filter((file) => file.startsWith("src/check/") && namesSource(file))).toEqual([]);
  });

  it("leave V8's flags to the program that uses the library", () => {
    expect(files.filter((file) => specifiersOf(file).includes("node:v8") && !file.startsWith("src/cli/"))).toEqual([]);
  });
});

describe("a name", () => {
  /** Each grammar has an Expression and a Call of its own, and they mean the same in all. */
  const isSyntaxTree = (file) => file.endsWith("/syntax/tree.ts");
  const typesOf = (file) =>
    [...textOf(file).matchAll(/^(?:export (?:interface|type)|(?:export )?(?:abstract )?class) (\w+)/gm)].map(
      ([, name]) => name,
    );

  it("of a class or an exported type is declared once", () => {
    const declared = files
      .filter((file) => file.startsWith("src/") && !isSyntaxTree(file))
      .flatMap((file) => typesOf(file).map((name) => ({ name, file })));
    const isDoubled = (one) => declared.some((other) => other.name === one.name && other.file !== one.file);
    expect(
      declared
        .filter(isDoubled)
        .map(({ name, file }) => `${name} in ${file}`)
        .sort(),
    ).toEqual([]);
  });
});
