// The last release, built from this repository's history.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";

export const RELEASE = "de53161";

/** The path of its command. Undefined, with a word, where the history is not to be had. */
export function releasedCommand(): string | undefined {
  const folder = join("build", RELEASE);
  const command = join(folder, "dist/cli.cjs");
  if (existsSync(command)) return command;
  try {
    const archive = execFileSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 26, stdio: "pipe" });
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], { input: archive });
  } catch {
    console.error(`skipped: commit ${RELEASE} is not in this checkout`);
    return undefined;
  }
  if (!existsSync(join(folder, "node_modules"))) symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  return command;
}
