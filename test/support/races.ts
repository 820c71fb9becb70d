// Small systems of actors in which the order of two steps shows.

/** Actors a, b and c of the classes A, B and C, which know each other, and start with `go` after one unit of time. */
export function trio(bodies, { ranks = ["", "", ""], places = 5, after = " after(1)" } = {}) {
  const classes = ["A", "B", "C"].map(
    (name, at) => `reactiveclass ${name}(${places}) { knownrebecs { A a; B b; C c; } statevars { int n; }
      ${name}() { ${bodies[at].includes("go()") ? `self.go()${after};` : ""} } ${bodies[at]} }`,
  );
  return `${classes.join("\n")} main { ${ranks[0]} A a(a, b, c):(); ${ranks[1]} B b(a, b, c):(); ${ranks[2]} C c(a, b, c):(); }`;
}

export const RECORDS = "msgsrv go() { n = 3 * n + 1; } msgsrv put() { n = 3 * n + 2; }";

/** In each, to let `a` go first, as the reduction would like to, loses a state or a finding. */
export const RACES = {
  "a message that is due at once": trio([RECORDS, "msgsrv go() { a.put(); }", ""]),
  "a message by way of a third actor": trio([RECORDS, "msgsrv go() { c.pass(); }", "msgsrv pass() { a.put(); }"]),
  "a message after a delay of no time": trio([RECORDS, "msgsrv go() { delay(0); a.put() after(n); }", ""]),
  "a message to the sender": trio([
    "msgsrv go() { b.ask(); self.next(); } msgsrv next() { n = 3 * n + 1; } msgsrv put() { n = 3 * n + 2; }",
    "msgsrv ask() { ((A) sender).put(); }",
    "",
  ]),
  "a message that overtakes another": trio([
    "msgsrv go() { b.put(); }",
    RECORDS.replace("msgsrv put", "@priority(1) msgsrv put"),
    "",
  ]),
  "waking an actor of a better priority": trio(["msgsrv go() { c.pass(); }", RECORDS, "msgsrv pass() { b.put(); }"], {
    ranks: ["", "", "@priority(1)"],
  }),
  "a message that changes an actor's global priority": trio([
    "@globalPriority(1) msgsrv go() { b.put(); }",
    "@priority(2) @globalPriority(1) msgsrv go() { n = 3 * n + 1; } @priority(2) @globalPriority(1) msgsrv put() { n = 3 * n + 2; } @priority(2) @globalPriority(0) msgsrv wake() { n = 3 * n; }",
    "@globalPriority(1) msgsrv go() { b.wake(); }",
  ]),
  "two messages for one FIFO queue": trio(
    ["msgsrv go() { c.put(1); }", "msgsrv go() { c.put(2); }", "msgsrv put(int x) { n = 3 * n + x; }"],
    { after: "" },
  ),
  "arguments that cannot be sorted": trio([
    "msgsrv go() { c.put(2.0); c.put(sqrt(-1.0)); self.more(); } msgsrv more() { c.put(1.0); }",
    "",
    "msgsrv put(double x) { delay(1); }",
  ]),
  "an overflow in one order only": trio([RECORDS, "msgsrv go() { a.put() after(1); }", ""], { places: 1 }),
  "an overflow by a loop of messages": trio(
    [RECORDS, "msgsrv go() { a.put() after(1); n++; if (n < 3) self.go(); }", ""],
    { places: 3 },
  ),
  "a cycle in one order only": trio([
    "msgsrv go() { n = 1; } msgsrv put() { if (n == 0) self.spin(); } msgsrv spin() { self.spin(); }",
    "msgsrv go() { a.put(); }",
    "",
  ]),
};
