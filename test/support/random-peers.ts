// Random systems of a hub and numbered nodes. Most statements favour no node, and a few do so in some small way.
import fc from "fast-check";

const pick = (fair, unfair) =>
  fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...fair) }, { weight: 1, arbitrary: fc.constantFrom(...unfair) });
const some = (statement) => fc.array(statement, { minLength: 1, maxLength: 3 }).map((lines) => lines.join("\n    "));
const all = (body) => `for (int i = 0; i < 3; i++) { ${body} }`;

const IN_HUB = pick(
  [
    "owner = from;",
    "if (owner == from) owner = -1;",
    "seen[from] = !seen[from];",
    "chosen[from] = owner;",
    "last = (Node) sender;",
    "if (last != null && last != sender) last.told(from) AFTER;",
    "if (owner != -1) nodes[owner].told(from) AFTER;",
    "((Node) sender).told(owner) AFTER;",
    "owner = ?(0, 1, 2);",
    all("seen[i] = i == from;"),
    all("if (i != from && seen[i]) nodes[i].told(from) AFTER;"),
    `count = 0; ${all("if (seen[i]) count++;")}`,
    all("if (chosen[i] == from) count = 1;"),
    "{ int kept = owner; DELAY owner = from; chosen[from] = kept; }",
    "count = (count + from * 0 + 1) % 2;",
    "owner = (byte) from;",
  ],
  [
    "owner = 0;",
    "seen[1] = true;",
    "owner = ?(0, 1);",
    "if (from > owner) owner = from;",
    "count = from % 2;",
    "owner = (from + 1) % 3;",
    "{ int unset; owner = unset; }",
    "{ int wide = ?(from, 256); owner = (byte) wide; }",
    "switch (from) { case 2: count = 1; }",
    "if (sender == first) count = 1;",
    "for (int i = 0; i < 2; i++) seen[i] = false;",
    "{ int i; for (i = 0; i < 2; i++) count = 0; owner = i; }",
    all("if (seen[i]) owner = i;"),
    all("if (!seen[i]) { seen[i] = true; break; }"),
    all("seen[i] = !seen[from];"),
    all("if (count == 0) seen[i] = true; count = 1;"),
    all("nodes[from].told(i);"),
    all("note(i);"),
  ],
);

const IN_NODE = pick(
  [
    "heard = who;",
    "busy = who == id;",
    "if (heard == who) busy = !busy;",
    "if (!busy) { busy = true; hub.ask(id) AFTER; }",
    "if (who == id) hub.ask(id) AFTER;",
    "DELAY",
    "if (busy) { busy = false; next.told(id) AFTER; }",
  ],
  ["busy = id == 1;", "busy = who < id;", "heard = 2;", "if (id != 0) hub.ask(id);"],
);

export const peerSystems = fc
  .record({
    isTimed: fc.boolean(),
    hub: some(IN_HUB),
    node: some(IN_NODE),
    next: pick(
      [[1, 2, 0]],
      [
        [1, 0, 2],
        [1, 2, 1],
        [0, 0, 0],
      ],
    ),
    ids: pick(
      [
        [0, 1, 2],
        [2, 0, 1],
      ],
      [
        [0, 1, 1],
        [0, 1, 3],
      ],
    ),
    priority: pick([""], ["@priority(1)"]),
  })
  .map(({ isTimed, hub, node, next, ids, priority }) =>
    `reactiveclass Hub(6) {
  knownrebecs { Node first; }
  statevars { Node[3] nodes; Node last; boolean[3] seen; int[3] chosen; int owner; int count; }
  Hub() { owner = -1; ${all("chosen[i] = -1;")} }
  void note(int who) { owner = who; }
  msgsrv join(int from) { nodes[from] = (Node) sender; self.ask(from) AFTER; }
  msgsrv ask(int from) {
    ${hub.replaceAll("(Node) sender", "nodes[from]").replace("sender == first", "nodes[from] == first")}
    if (sender == self) nodes[from].told(from) AFTER;
  }
}
reactiveclass Node(5) {
  knownrebecs { Hub hub; Node next; }
  statevars { int id; int heard; boolean busy; }
  Node(int me) { id = me; heard = -1; hub.join(id); }
  msgsrv told(int who) {
    ${node}
    if (who == id && sender == hub && ?(true, false)) hub.ask(id) AFTER;
  }
}
main {
  Hub hub(n0):();
  ${ids.map((id, at) => `${at === 1 ? priority : ""} Node n${at}(hub, n${next[at]}):(${id});`).join("\n  ")}
}`
      .replaceAll(" AFTER", isTimed ? " after(1)" : "")
      .replaceAll("DELAY", isTimed ? "delay(1);" : ""),
  );

const GUARDS = pick(
  [
    "true",
    "x >= 1",
    "x <= 1 && owner == 0",
    "owner == id",
    "owner != id && !flag[id]",
    "forall (j : id_t) j == id || !flag[j]",
    "raised() < 2",
    "mine == owner",
    "t[id] >= 2",
  ],
  [
    "owner < id",
    "x >= id",
    "flag[1]",
    "id != 2",
    "owner == 3",
    "lowest() == id",
    "!flag[id % 3 + 1]",
    "x >= LIMIT[id]",
  ],
);
const UPDATES = pick(
  ["x = 0", "owner = id", "owner = 0", "flag[id] = !flag[id]", "mine = owner", "t[id] = 0", "clear()"],
  ["owner = 1", "flag[2] = true", "mine = id % 2", "owner = lowest()", "t[3] = 0", "owner = scratch", "scratch = id"],
);
const SYNCS = pick(
  ["", "", "", "", "sync ask[id]!;", "sync all!;", "sync all?;", "sync tell[id]?;"],
  ["sync ask[1]!;"],
);

/** The same for three automata and an arbiter. */
export const peerNetworks = fc
  .record({
    edges: fc.array(fc.tuple(GUARDS, SYNCS, UPDATES), { minLength: 3, maxLength: 4 }),
    invariant: pick(["", "{ x <= 2 }"], ["{ x <= id }", "{ x <= LIMIT[owner] }"]),
    choice: pick(["id_t"], ["int[1,2]"]),
  })
  .map(
    ({ edges, invariant, choice }) => `typedef int[1,3] id_t;
const int LIMIT[id_t] = { 1, 1, 2 };
int[0,3] owner; bool flag[id_t]; clock t[id_t]; meta id_t scratch = 1;
chan ask[id_t], tell[id_t]; broadcast chan all;
int raised() { int n = 0; for (j : id_t) if (flag[j]) n++; return n; }
int lowest() { for (j : id_t) if (flag[j]) return j; return 0; }
void clear() { for (j : id_t) flag[j] = false; }
process P(const id_t id) { clock x; int[0,3] mine; state s0, s1 ${invariant}, s2; init s0; trans
${edges.map(([guard, sync, update], at) => `  s${at % 3} -> s${(at + 1) % 3} { guard ${guard}; ${sync} assign ${update}; }`).join(",\n")}; }
process Arbiter() { int[0,3] asker; state idle, busy; init idle; trans
  idle -> busy { select e : ${choice}; sync ask[e]?; assign asker = e; },
  busy -> idle { sync tell[asker]!; assign asker = 0; },
  busy -> idle { assign asker = 0; }; }
system P, Arbiter;`,
  );
