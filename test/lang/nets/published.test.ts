// Other people's nets, with their published answers. The large ones run with DTG_EFFORT above 1.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { check, loadGraph, loadSuite } from "../../../src/index.js";
import { readNet } from "../../../src/lang/nets/read.js";
import { quoteText } from "../../../src/syntax/literals.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { refusal } from "../../support/tools.js";

const { mcc = {}, timed = {} } = sharedJson("nets/expected.json");
const MOST_STATES = Number(process.env.DTG_EFFORT ?? 1) > 1 ? Infinity : 7000;
const REFUSALS = {
  "timed/romeo/swPN_bucci04.xml": /scheduling, parameters and stopwatches/,
  "timed/romeo/caseStudy5.xml": /scheduling/,
  "timed/impo/JLR15.net": /\[8,2\] of "t13" is empty/,
  "timed/syntax/demo.net": /holds no whole number/,
};

function netIn(path) {
  const bytes = readFileSync(shared(`nets/${path}`));
  return readNet(sourceOf(String(path.endsWith(".gz") ? gunzipSync(bytes) : bytes), path)).net;
}

describe.skipIf(!hasShared)("the Model Checking Contest", () => {
  for (const [folder, { places, transitions, stateSpace, verdicts }] of Object.entries(mcc)) {
    it.skipIf(stateSpace.states > MOST_STATES)(folder, { timeout: 600_000 }, async () => {
      const net = netIn(`${folder}/model.pnml.gz`);
      expect([net.places.length, net.transitions.length]).toEqual([places, transitions]);
      const graph = await loadGraph(shared(`nets/${folder}/model.pnml.gz`));
      expect([graph.stateCount, graph.transitionCount]).toEqual([stateSpace.states, stateSpace.edges]);
      const files = Object.keys(verdicts).filter((key) => verdicts[key]?.constructor === Object);
      const suites = await Promise.all(files.map((file) => loadSuite(shared(`nets/${folder}/${file}.xml.gz`))));
      const names = net.places.map(({ id }) => quoteText(id));
      const each = (operators) =>
        net.transitions.map(({ id }) => `${operators} fireable(${quoteText(id)})`).join(" && ");
      const { results } = check(graph, [
        ...suites,
        "ReachabilityDeadlock: EF dead",
        `QuasiLiveness: ${each("EF")}`,
        `Liveness: ${each("AG EF")}`,
        `maxTokensInMarking: sup: ${names.join(" + ")}`,
        `place: sup: ${names.join(", ")}`,
      ]);
      const answers = Object.fromEntries(results.map(({ name, value, holds }) => [name, value ?? holds]));
      answers.maxTokensInPlace = Math.max(...results.slice(-places).map(({ value }) => value));
      const expected = Object.entries(Object.assign({}, verdicts, stateSpace, ...files.map((file) => verdicts[file])))
        .filter(([, answer]) => typeof answer === "boolean" || typeof answer === "number")
        .filter(([name]) => name !== "states" && name !== "edges");
      expect(expected.length).toBeGreaterThan(80);
      expect(answers).toMatchObject(Object.fromEntries(expected));
    });
  }
});

describe.skipIf(!hasShared)("time Petri nets from other tools", () => {
  for (const [path, { places, transitions, computed, formulas = [] }] of Object.entries(timed)) {
    it.skipIf(computed?.integerStates > 5 * MOST_STATES)(path, { timeout: 600_000 }, async () => {
      if (REFUSALS[path]) {
        expect((await refusal(() => loadGraph(shared(`nets/${path}`)))).message).toMatch(REFUSALS[path]);
        return;
      }
      const net = netIn(path);
      expect([net.places.length, net.transitions.length]).toEqual([places, transitions]);
      if (!computed) return;
      const graph = await loadGraph(shared(`nets/${path}`));
      const readers = [...graph.parts.variables.columns.values()].map(({ open }) => open());
      const markings = Array.from({ length: graph.stateCount }, (_, state) =>
        readers.map((read) => read(state, 0)).join(),
      );
      expect({
        integerStates: graph.stateCount,
        ...(net.isTimed && { integerEdges: graph.transitionCount }),
        markings: new Set(markings).size,
        deadMarkingReachable: check(graph, "EF dead").results[0].holds,
      }).toSatisfy((found) => Object.entries(found).every(([figure, value]) => computed[figure] === value));
      for (const { formula, computed: answer, computedWithAllBoundsDoubled: finer = answer } of formulas) {
        const [{ value, holds, exact }] = check(graph, formula).results;
        expect(value === undefined ? holds : value, formula).toBe(answer);
        if (finer !== answer) expect(exact, formula).toBe(false);
      }
    });
  }
});
