import { describe, expect, it } from "vitest";
import { warningText } from "../../../src/base/diagnostic.js";
import { check } from "../../../src/index.js";
import { readNet } from "../../../src/lang/nets/read.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { contents, holds, load } from "../../support/tools.js";

const net = (text) => load(text, { format: "net" });
function read(text) {
  const { net, warnings } = readNet(sourceOf(text, "a.net"));
  return { net, warnings: warnings.map(warningText) };
}

describe("Tina's grammar", () => {
  it("takes a line break for a space", async () => {
    const plain = contents(await net("pl p (2) tr t [1,2] p*2 -> q r"));
    expect(contents(await net("pl\np\n(\n2\n)\ntr\nt\n:\n{two\nlines}\n[1\n,2]\np\n*\n2\n->\nq\nr"))).toEqual(plain);
    expect(read("pl p (1)\ntr t p ->\nq\n  r").warnings).toEqual([]);
  });

  it.each([
    ["pl p (1)\ntr t p ->\nplace q", '3:1: "place"'],
    ["pl p (1)\ntt t p -> q", '2:1: "tt"'],
  ])("warns of what may be a misspelt keyword in %j", (text, start) => {
    expect(read(text).warnings[0]).toContain(`a.net:${start} is no keyword`);
  });

  it("allows a net without nodes", async () => {
    const graph = await net("net blank");
    expect([graph.stateCount, holds(graph, "dead")]).toEqual([1, true]);
  });

  it("gives plain data, with each transition's place and all that are above it", () => {
    const { net } = read("pl p (2) -> a\ntr a ]1,4] q?-3 -> q\ntr b p?1 ->\ntr c p ->\npr a < b\npr c > b");
    expect(structuredClone(net)).toEqual(net);
    expect(net.transitions[0]).toMatchObject({
      declaredAt: { file: "a.net", line: 2, column: 4 },
      interval: { from: 1, to: 4, excludesFrom: true, excludesTo: false },
      yieldsTo: [1, 2],
    });
    expect(net.transitions[0].arcs.get(1)).toEqual({ input: 0, output: 1, read: 0, inhibitor: 3, reset: false });
  });
});

describe("a priority", () => {
  it("bars a transition only while the higher one may fire", async () => {
    const graph = await net("pl p (1)\ntr high [2,5] p -> won\ntr low [1,5] p -> lost\npr high > low");
    const { results } = check(graph, [
      'EF=1 enabled("low")',
      'EF(p == 1 && enabled("high") && enabled("low"))',
      "AG(won == 0)",
      "AG(won + lost <= 1)",
    ]);
    expect(results.map(({ holds }) => holds)).toEqual([true, false, false, true]);
    expect(results.slice(2).map(({ exact }) => exact)).toEqual([true, false]);
  });

  it("can bound a net", async () => {
    const graph = await net("tr make -> stock\ntr clear stock*300K ->\npr clear > make");
    expect(graph.stateCount).toBe(300_001);
  });
});

describe("a misspelt node", () => {
  it.each([
    [
      "pl idle (1)\ntr a idle -> grinding\ntr b grinding -> idle\ntr c grindng -> idle",
      '4:6: "grindng" is a place that never gets a token; did you mean "grinding"?',
    ],
    [
      "pl idle (1)\ntr a idle -> busy\ntr b busy -> idel",
      '3:14: "idel" is a place that is named only here; did you mean "idle"?',
    ],
    ["pl Idle (1)\ntr a idle -> busy\ntr b busy -> idle", '1:4: "Idle" is a place without arcs; did you mean "idle"?'],
    ["pl off (1) -> press\ntr pres [1,2]", '2:4: "pres" is a transition without arcs; did you mean "press"?'],
  ])("is found in %j", (text, warning) => {
    expect(read(text).warnings).toEqual([`a.net:${warning}`]);
  });

  it.each(["p1 p2 p3", "task1 task2 task", "doneA doneB done", "forka forkb go", "p_a p_c p", "on in an"])(
    "is not seen in %s",
    (names) => expect(read(`pl start (1)\ntr t start -> ${names}`).warnings).toEqual([]),
  );
});
