import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import { check, DtgError, loadGraph } from "../../src/index.js";

export const ENGINES = ["wasm", "js"] as const;
export const root = (path = "") => resolve(import.meta.dirname, "../..", path);
export const CLI = root("dist/cli.cjs");

export const load = (text, options = {}) => loadGraph(Buffer.from(text), options);
export const holds = (graph, formula, options = {}) => check(graph, formula, options).results[0].holds;
export const sat = (graph, formula, options = {}) =>
  [...check(graph, formula, { ...options, sat: true }).results[0].satisfying.names()].sort();

/** A folder that lasts as long as the test. The function gives a path in it, and writes the file if given contents. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "dtg-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "", contents = undefined) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

export function dtg(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd: root("datasets"),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Starts the command without waiting. `ended` gives what `dtg` would, and the signal. */
export const startDtg = (args, options = {}) => startProgram(process.execPath, [CLI, ...args], options);

export function startProgram(program, args, options = {}) {
  const child = spawn(program, args, options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (data) => {
      output[name] += data;
    });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = new Promise((done) => child.on("close", (status, signal) => done({ status, signal, ...output })));
  return { child, output, ended };
}

export async function until(condition) {
  await expect.poll(condition, { timeout: 60_000, interval: 10 }).toBeTruthy();
}

/** The typed error that an action must end in. Every one names a remedy. */
export async function refusal(action) {
  const error = await (async () => action())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DtgError);
  expect(error.remedy).toBeTruthy();
  return error;
}

/** All that a graph holds, in a form that does not depend on the order of states or transitions. */
export function contents(graph) {
  const states = Array.from({ length: graph.stateCount }, (_, state) => state);
  const line = (state, { to, min, max, action = "" }) =>
    [graph.stateName(state), graph.stateName(to), min, max, action].join(" ");
  return {
    initial: graph.stateName(graph.initial),
    states: states.map((state) => graph.stateName(state)).sort(),
    labels: Object.fromEntries(graph.propositions.map((name) => [name, [...graph.statesWith(name).names()].sort()])),
    transitions: states.flatMap((state) => graph.transitionsFrom(state).map((step) => line(state, step))).sort(),
  };
}

export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
