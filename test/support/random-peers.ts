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
