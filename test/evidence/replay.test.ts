// A saved trace that has been changed in any way that matters is no longer valid.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, loadGraph, replay } from "../../src/index.js";
import { dtg, root, scratch } from "../support/tools.js";

const last = (steps, has) => steps.findLast(has);
const CHANGES = {
  "a variable": ({ steps }) => {
    const { variables } = last(steps, (step) => step.variables);
    const [name] = Object.keys(variables);
    variables[name] = typeof variables[name] === "boolean" ? !variables[name] : 77;
  },
  "a change that is left out": ({ steps }) => delete last(steps, (step) => step.variables).variables,
  "a time": ({ steps }) => {
    steps.at(-1).time += 2;
    steps.at(-1).duration += 2;
  },
  "an action": ({ steps }) => {
    last(steps, (step) => step.action).action += "!";
  },
};

/** What `dtg replay` says of each change to the result's first trace, with one more copy left as it is. */
function replayed(model, saved, changes, flags = []) {
  const original = saved.results.find(({ trace }) => trace);
  const results = Object.entries({ nothing: () => {}, ...changes }).map(([name, change]) => {
    const copy = structuredClone({ ...original, name });
    change(copy.trace);
    return copy;
  });
  const { status, stdout } = dtg([
    "replay",
    model,
    scratch()("r.json", JSON.stringify({ ...saved, results })),
    ...flags,
  ]);
  return {
    status,
    valid: stdout.match(/(?<=^valid +)\w.*(?=:)/gm),
    invalid: stdout.match(/^INVALID/gm)?.length,
    stdout,
  };
}

const saved = (...args) => JSON.parse(dtg([...args, "--trace", "--json"]).stdout);

describe("dtg replay", () => {
  const LATE = "AG(sensor.flooded -> AF<=5 pump.running)";
  const OF_A_RUN = {
    ...CHANGES,
    "a missing action": ({ steps }) => delete last(steps, (step) => step.action).action,
    "a variable that the model lacks": ({ steps }) =>
      Object.assign(steps[0].variables ?? steps[1].variables, { ghost: 1 }),
    "a choice": ({ run }) => run.fill(1),
    "a choice that the model lacks": ({ run }) => run.fill(99, -1),
    "a run of another length": ({ run }) => run.pop(),
    "a state's name": ({ steps }) => Object.assign(steps[1], { state: steps[0].state }),
    "a loop that is none": (trace) => Object.assign(trace, { loop: 0 }),
  };

  it.each(
    [
      ["check", "pump.rebeca", "-f", LATE],
      ["verify", "pump.rebeca", "-f", LATE, "--method", "walk"],
      ["check", "odometer.rebeca", "-f", "EF wheel.distance > 5", "--on-the-fly"],
      ["check", "crossing.net", "-f", "EF on1 > 0"],
      ["verify", "fischer.xml", "-f", "E<> P(1).critical", "--method", "walk"],
      ["check", "fischer.xml", "-f", "E<> P(1).critical", "--time", "regions"],
    ].map((args) => [args]),
  )("runs the model again, and rejects every change: %j", ([command, model, ...flags]) => {
    const { status, valid, invalid, stdout } = replayed(model, saved(command, model, ...flags), OF_A_RUN);
    expect([status, valid, invalid], stdout).toEqual([1, ["nothing"], Object.keys(OF_A_RUN).length]);
  });

  it.each([
    ["rebeca-fold", "pump.rebeca"],
    ["time-net", "crossing.net"],
    ["uppaal-regions", "fischer.xml"],
  ])("rejects a change to what 0.2 saved as %s", (name, model) => {
    const pinned = (file) => root(`test/fixtures/release-0.2/${file}`);
    const { valid, invalid, stdout } = replayed(
      pinned(model),
      JSON.parse(readFileSync(pinned(`${name}.json`), "utf8")),
      CHANGES,
    );
    expect([valid, invalid], stdout).toEqual([["nothing"], Object.keys(CHANGES).length]);
  });

  it("rejects a finding that the run does not end in", () => {
    const report = saved("check", "pump.rebeca", "-D", "transfer=40");
    report.findings[0].kind = "assertion";
    const { stdout } = dtg(["replay", "pump.rebeca", scratch()("r.json", JSON.stringify(report)), "-D", "transfer=40"]);
    expect(stdout).toBe("INVALID  assertion: the last state has the finding queue-overflow\n");
  });
});

describe("replay", () => {
  it("names the value that is wrong, and accepts a trace that leaves all values out", async () => {
    const graph = await loadGraph(root("datasets/pump.rebeca"));
    const { trace } = check(graph, "EF sensor.flooded", { trace: true }).results[0];
    const bare = trace.steps.map(({ state, time }) => ({ state, time }));
    expect(replay(graph, { ...trace, steps: bare })).toBeUndefined();
    trace.steps[1].variables["sensor.flooded"] = false;
    expect(replay(graph, trace)).toBe('step 1: "sensor.flooded" is true, not false');
  });
});
