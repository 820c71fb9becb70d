// The typed form of a network of automata, and what is derived from it.
import { describe, expect, it } from "vitest";
import { exploreModel } from "../../src/engines/explicit/explore.js";
import { Dictionary } from "../../src/explore/dictionary.js";
import { parseXta } from "../../src/lang/automata/syntax/xta.js";
import { typedNetwork } from "../../src/lang/automata/typing/network.js";
import { CompiledNetwork } from "../../src/model/automata/compiled.js";
import { NetworkModel } from "../../src/model/automata/model.js";
import { Effects } from "../../src/model/effects.js";
import { nodesIn, rewritten, variableOf } from "../../src/model/traverse.js";
import { sourceOf } from "../../src/syntax/source.js";
import { runRoutine, shaped } from "../naive/typed.js";

const typed = (text) => typedNetwork(parseXta(sourceOf(text, "m.xta"))).network;
async function statesOf(network) {
  const dictionary = new Dictionary();
  const model = new NetworkModel(new CompiledNetwork(network), { time: "integer", clocks: {} }, dictionary);
  return (await exploreModel({ model, dictionary, warnings: [] }, { jobs: 1 })).stateCount;
}

const LOCK = `typedef scalar[2] id_t;
id_t owner; bool taken[id_t]; int[0,3] uses; chan tell[id_t];
void bump(int[0,3] &n) { n = (n + 1) % 4; }
process P(const id_t id) { clock x; state a, b { x <= 4 }; init a; trans
  a -> b { guard !taken[owner]; assign owner = id, taken[id] = true, x = 0, bump(uses); },
  b -> a { select other : id_t; guard other != id && 2 < x; sync tell[other]!; assign taken[id] = false; },
  a -> a { sync tell[id]?; }; }
system P;`;

describe("a typed network", () => {
  const network = typed(LOCK);
  const [owner, , uses] = network.variables.map(({ variable }) => variable);
  const { args, variables, edges, locations } = network.processes[1];

  it("is plain data, from a copy of which the same model runs", async () => {
    expect(await statesOf(structuredClone(network))).toBe(await statesOf(network));
  });

  it("keeps its constraints and resets, with the clock on the left", () => {
    const timed = nodesIn([locations[1].invariant, edges[1].guard, ...edges[0].updates]).filter((node) => node.clock);
    expect(timed.map(({ kind, relation, bound, value }) => [kind, relation, (bound ?? value).value])).toEqual([
      ["constraint", "<=", 4],
      ["constraint", ">", 2],
      ["reset", undefined, 0],
    ]);
    expect(timed.every(({ clock }) => variableOf(clock) === variables[0])).toBe(true);
  });

  it("keeps its scalars, also in the values of a process and a select", () => {
    const [{ value: other }] = edges[1].selected;
    expect([args[0].value, other.value]).toEqual([1, 0]);
    for (const { type } of [args[0], other, edges[1].sync.channel.index, edges[0].updates[0].expression.value])
      expect(type.scalars).toBe(owner.type.scalars);
    expect([owner.type.scalars.size, network.usedAsNumbers.size]).toEqual([2, 0]);
  });

  it.each([
    ["other != id", "other < id", 6],
    ["other != id", "other != 0", 6],
    ["2 < x", "id < x", 6],
    ["owner = id", "owner = 1", 5],
    ["bump(uses)", "uses = id", 5],
    ["!taken[owner]", "!taken[0]", 5],
    ["!taken[owner]", "!owner", 5],
    ["taken[id_t]", "taken[id_t] = { true, false }", 2],
  ])("says where scalars are numbers, with %s as %s", (old, replacement, line) => {
    expect([...typed(LOCK.replace(old, replacement)).usedAsNumbers.values()].map((place) => place.line)).toEqual([
      line,
    ]);
  });

  it("tells what code reads and writes, through a reference too", () => {
    const { reads, writes } = new Effects(network.routines).of(edges[0].updates);
    expect([[...reads], [...writes].map(({ name }) => name)]).toEqual([[uses], ["owner", "taken", "P(1).x", "uses"]]);
  });

  it("runs after a rewrite as if it had been written so, with the caps that it then needs", async () => {
    const loosened = (node) =>
      node.relation === "<="
        ? { ...node, bound: { ...node.bound, value: 9, type: { kind: "int", least: 9, most: 9 } } }
        : node;
    const processes = network.processes.map((each) => ({
      ...each,
      locations: each.locations.map((one) => ({
        ...one,
        invariant: one.invariant && rewritten([one.invariant], loosened)[0],
      })),
    }));
    const states = await statesOf({ ...network, processes });
    expect(states).toBe(await statesOf(typed(LOCK.replace("x <= 4", "x <= 9"))));
    expect(states).toBeGreaterThan(await statesOf(network));
  });
});

it.each([
  "for (i : int[1,3]) { if (i == 2 && n > 1) return; swap(row[i], n); }",
  "int own = 4; swap(own, pairs[n].high); swap(own, own); n = own + (sum (i : int[1,3]) row[i] * i);",
  "pairs[n--] = pairs[0]; pairs[n].low = pairs[0] == pairs[2] ? 3 <? n : 1;",
  "row[n] += row[n - 1]++ << n; flag = row[1]; flag = forall (i : int[1,3]) row[i] > 5 imply flag;",
])("generated code computes what the naive interpreter does for %s", (code) => {
  const network = typed(`typedef struct { int[0,9] low; int high; } pair_t;
    int n = 2, row[int[1,3]] = { 5, 6, 7 }; bool flag; pair_t pairs[3] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
    void swap(int &a, int &b) { int t = a; a = b; b = t; }
    void __ON_BEGIN__() { ${code} }
    process P() { state a; init a; } system P;`);
  const { variables, routines } = network;
  const state = new Map(
    variables.map(({ variable, initial }) => [variable, [[shaped(variable.type, [...initial])], 0]]),
  );
  runRoutine(routines, routines.at(-1), [], state);
  const values = [...state.values()].flatMap(([[value]]) => [value].flat(2));
  expect(new CompiledNetwork(network).initial).toEqual([...values, 0]);
  expect(values).not.toEqual(variables.flatMap(({ initial }) => initial));
});
