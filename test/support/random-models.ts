// Random models in every language and in the formats that know more than a graph, each with questions that fit it.
import fc from "fast-check";
import { anyBounds, formulas, formulaText, graphs, graphText } from "./arbitrary.js";
import { exportedStates, exportOf, render } from "./export.js";
import { nets, tinaText } from "./nets.js";
import { networks, networkText } from "./random-automata.js";
import { rebecaModels } from "./random-rebeca.js";
import { sentences } from "./random-sentences.js";

const one = (...values) => fc.noBias(fc.constantFrom(...values));

/** A cell may spell the name of a column, and a late value may be too large for 32 bits. */
const logs = fc
  .array(
    fc.tuple(
      one(0, 1, 1, 3),
      one("go", "stop", ""),
      one("x", "y"),
      one("1", "0", ""),
      one("1", "2", "5", "", "1", "2", "5", "3000000000"),
      one("idle", "busy"),
      one("idle", "busy"),
      one("fine", "fine", "target", "mode"),
    ),
    { minLength: 1, maxLength: 8 },
  )
  .map((rows) => {
    let time = 0;
    const lines = rows.map(([more, ...cells]) => {
      time += more;
      return [time, ...cells].join();
    });
    return [
      "time,event,id,on,n,mode,target,note",
      `0,go,x,0,1,idle,idle,fine`,
      `0,stop,y,1,2,busy,busy,fine`,
      ...lines,
    ].join("\n");
  });

/** Any of its locations but the last may be initial. */
const tcheckerModels = fc
  .tuple(
    fc.array(fc.tuple(one("", " : invariant: x<=2"), one(true, true, false)), { minLength: 3, maxLength: 3 }),
    fc.array(
      fc.tuple(one(0, 1, 2), one(0, 1, 2), one("", "provided: x>=1", "provided: x<1", "provided: x==2 : do: x=0")),
      { minLength: 1, maxLength: 4 },
    ),
  )
  .map(([locations, edges]) =>
    [
      "system:s\nevent:e\nclock:1:x\nprocess:P",
      ...locations.map(
        ([invariant, isInitial], at) =>
          `location:P:l${at}{labels: at${at}${at === 0 || (isInitial && at === 1) ? " : initial:" : ""}${invariant}}`,
      ),
      ...edges.map(([from, to, attributes]) => `edge:P:l${from}:l${to}:e{${attributes}}`),
    ].join("\n"),
  );

const TIMES = [{}, {}, { time: "regions" }];

/** For each kind: its file's name, its texts, the ways to load it, and what a formula may say of it. */
export const KINDS = {
  graph: {
    name: "m.dtg",
    texts: graphs().map(graphText),
    ways: [{}],
    conditions: ["p", "q", "r"],
    numbers: ["p ? 1 : 0"],
    actions: ["go"],
  },
  export: {
    name: "m.statespace",
    texts: fc
      .tuple(exportedStates, one("tts", "tts", "ftts", "core"))
      .map(([states, kind]) => render(exportOf(states, kind))),
    ways: [{}],
    conditions: ["p", "a.count > 0", "b.flags[1]", "a.peer == b"],
    numbers: ["a.count", "b.count"],
    actions: ["a.TICK"],
  },
  rebeca: {
    name: "m.rebeca",
    texts: rebecaModels({ most: 2 }),
    ways: [{}, {}, { fold: true }, { onTheFly: true, maxStates: 20 }],
    conditions: ["a0.flag", "a1.n == 1", "a0.n > a1.n"],
    numbers: ["a0.n", "a0.n + a1.n"],
    actions: ["a0.m0", "a1.*"],
  },
  net: {
    name: "m.net",
    texts: nets({ resets: false }).map((net) => tinaText(net)),
    ways: [{ maxStates: 300 }, { onTheFly: true, maxStates: 30 }],
    conditions: ["p0 > 0", "p1 + p2 >= 2", 'fireable("t0")', '"dead()"'],
    numbers: ["p0", "p1 + p3"],
    actions: ["t0", "t1"],
  },
  uppaal: {
    name: "m.xta",
    texts: networks({ processes: 1 }).map(networkText),
    ways: TIMES,
    conditions: ["P0.l1", "P0.l2", "v == 1", "P0.x > 3", "g <= 1"],
    numbers: ["v"],
    actions: ["P0*"],
  },
  tchecker: {
    name: "m.tck",
    texts: tcheckerModels,
    ways: TIMES,
    conditions: ["at0", "at1", "P.l2"],
    numbers: ["at1 ? 1 : 0"],
    actions: ["*"],
  },
  log: {
    name: "run.csv",
    texts: logs,
    ways: [{}, { ended: true }, { case: "id" }, { case: "id", ended: true }].map((way) => ({ format: "log", ...way })),
    conditions: ["on", "n / 2 == 2", "mode == target", "target != mode", "mode == busy", 'note == "target"'],
    numbers: ["n", "n / 2"],
    actions: ["go", "stop"],
  },
};

const SHAPES = [
  "p",
  "EF p",
  "AG p",
  "AF p",
  "AG !deadlock",
  "EF(p && deadlock)",
  "EF<=? p",
  "AG(p -> AF<=? q)",
  "G F p",
  "p U q",
  "E(F G p)",
];

function questions({ conditions, numbers, actions }) {
  const atoms = one(...conditions, ...conditions, `enabled("${actions[0]}")`);
  const filled = fc
    .tuple(
      fc.oneof(formulas(anyBounds, 1).map(formulaText), one(...SHAPES)),
      fc.record({ p: atoms, q: atoms, r: atoms }),
    )
    .map(([shape, chosen]) => shape.replace(/\b[pqr]\b/g, (name) => `(${chosen[name]})`));
  return fc.oneof(
    { arbitrary: filled, weight: 5 },
    sentences({ conditions: one(...conditions), actions }).map((sentence) => sentence.replaceAll("#", "")),
    fc.tuple(one("sup", "inf"), one(...numbers)).map(([operator, number]) => `${operator}: ${number}`),
  );
}

/** `source` and `options` are as `runCheck` takes them. */
export function modelsWithQuestions(kind, count) {
  return fc.record({
    source: kind.texts.map((text) => ({ name: kind.name, text })),
    options: one(...kind.ways).map((way) => ({ jobs: 1, engine: "js", deadlock: "end", allowDeadlock: true, ...way })),
    asked: fc.array(questions(kind), { minLength: count, maxLength: count }),
  });
}

/** Undefined if it ends in a refusal. Any other error is a fault. */
export async function unlessRefused(action) {
  try {
    return await action();
  } catch (error) {
    if (error.name === "DtgError") return undefined;
    throw error;
  }
}
