// Builds dist/. The packages in `dependencies` stay outside the bundles, and any other that src/ imports goes inside.
import { createHash } from "node:crypto";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";
import { buildPlayground } from "./playground.js";

const { dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const inputs = [];

async function bundle(options) {
  const external = Object.keys({ ...dependencies, ...optionalDependencies });
  const shared = { outdir: "dist", bundle: true, platform: "node", target: "node20", external, metafile: true };
  const { metafile } = await build({ ...shared, ...options });
  inputs.push(...Object.keys(metafile.inputs));
}

/** Commander needs this module only for commands that are programs of their own, and loading it takes a while. */
const withoutSubprocesses = {
  name: "without-subprocesses",
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

function hashOf(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 12);
}

/** Compiling the kernels takes most of a build, so they are kept until a source or the compiler changes. */
async function kernels() {
  const sources = readdirSync("wasm", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const tools = ["scripts/kernels.js", "node_modules/assemblyscript/package.json"];
  const kept = `build/kernels-${hashOf([...sources.sort().map((name) => `wasm/${name}`), ...tools])}.wasm`;
  if (!existsSync(kept)) {
    const { compileKernels } = await import("./kernels.js");
    mkdirSync("build", { recursive: true });
    writeFileSync(`${kept}.part`, await compileKernels());
    renameSync(`${kept}.part`, kept);
  }
  return readFileSync(kept);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/kernels.js", `export default "${(await kernels()).toString("base64")}";\n`);
// The two entries share their code, so that a graph or an error of one is one to the other.
await bundle({ entryPoints: ["src/index.ts", "src/core.ts"], format: "esm", splitting: true });
// The command is one CommonJS file, because Node takes longer to load its modules than it takes to check a small model.
const commonJs = { format: "cjs", outExtension: { ".js": ".cjs" }, supported: { "dynamic-import": false } };
const define = { "import.meta.url": "__filename" };
await bundle({ ...commonJs, define, entryPoints: { worker: "src/node/worker.ts", child: "src/campaign/child.ts" } });
await bundle({
  ...commonJs,
  define,
  entryPoints: { command: "src/cli/main.ts" },
  plugins: [withoutSubprocesses],
  // Names are kept, for a stack trace.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  banner: { js: "(function (require, __filename) {" },
  footer: { js: "})" },
});
inputs.push(...(await buildPlayground()));
const hash = hashOf(["dist/command.cjs"]);
await bundle({ ...commonJs, entryPoints: { cli: "src/cli/start.ts" }, define: { COMMAND_HASH: `"${hash}"` } });
chmodSync("dist/cli.cjs", 0o755);

writeFileSync("dist/third-party-licences.txt", licencesOf(inputs));
