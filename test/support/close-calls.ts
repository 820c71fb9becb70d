// Models in which the first step looks independent of the others, and is not. Each needs one rule of the reduction.
import { RACES, RECORDS, trio } from "./races.js";

const actors = (text) => ({ text, options: { format: "rebeca", allowDeadlock: true }, conditions: ["c.n == 9"] });
const net = (text) => ({ text: `pl seen (0)\n${text}`, options: { format: "net" }, conditions: ["seen > 0"] });

/** Processes P0, P1, ... with the locations a, b and c. An item is its edges, or its locations and then its edges. */
function network(declarations, ...items) {
  const processes = items.map((item, at) => {
    const [locations, edges] = Array.isArray(item) ? item : ["a, b, c;", item];
    return `process P${at}() { state ${locations} init a; ${edges && `trans ${edges};`} }`;
  });
  const text = `clock x; int[0,1] seen, v, w; ${declarations} ${processes.join("\n")} system ${items.map((_, at) => `P${at}`)};`;
  return { text, options: { format: "xta" }, conditions: ["seen == 1"] };
}

const PASS = "msgsrv go() { c.pass(); }";
const FIRST = { ranks: ["", "", "@priority(1)"] };

export const CLOSE_CALLS = {
  ...Object.fromEntries(
    Object.entries(RACES).flatMap(([name, text]) => (/sorted/.test(name) ? [] : [[name, actors(text)]])),
  ),
  "two steps that fail": actors(trio(["msgsrv go() { assertion(n == 1); }", "msgsrv go() { n = 1 / n; }", ""])),
  "an overflow that would come before a failure": actors(
    trio(
      [
        "msgsrv go() { c.put() after(1); }",
        "msgsrv go() { c.put() after(1); self.fail(); } msgsrv fail() { n = 1 / n; }",
        "msgsrv put() { }",
      ],
      { places: 2 },
    ).replace("C(2)", "C(1)"),
  ),
  "a message that changes what its receiver sends": actors(
    trio([RECORDS, "msgsrv go() { if (n == 1) a.put(); } msgsrv arm() { n = 1; }", "msgsrv go() { b.arm(); }"]),
  ),
  "a message from a method": actors(trio([RECORDS, PASS, "void help() { a.put(); } msgsrv pass() { help(); }"])),
  "a message that may be due": actors(trio([RECORDS, PASS, "msgsrv pass() { a.put() after(?(0, 1)); }"])),
  "a message after a computed delay": actors(trio([RECORDS, PASS, "msgsrv pass() { delay(n); a.put(); }"])),
  "a message by way of a better priority": actors(trio([RECORDS, PASS, "msgsrv pass() { a.put(); }"], FIRST)),
  "waking an actor whose message overtakes": actors(
    trio([PASS, RECORDS.replace("msgsrv put", "@priority(1) msgsrv put"), "msgsrv pass() { b.put(); }"], FIRST),
  ),
  "an overflow by a counted loop": actors(
    trio([RECORDS, PASS, "msgsrv pass() { for (int i = 0; i < 3; i++) a.put() after(1); }"], { places: 3 }),
  ),
  "an overflow by a loop that sets its counter back": actors(
    trio([RECORDS, PASS, "msgsrv pass() { for (int i = 0; i < 2; i++) { a.put() after(1); if (n++ == 0) i--; } }"], {
      places: 3,
    }),
  ),
  "a cycle of delays of no time": actors(
    trio(["msgsrv go() { while (true) delay(0); }", "", "msgsrv go() { n = 9; }"]),
  ),

  "a firing that starts a clock again": net(
    "pl p (1)\npl a (1)\npl b (1)\ntr give [1,1] a -> p\ntr take [1,1] b p?1 -> c\ntr use [0,0] c p ->\ntr slow [2,2] p?1 d -> seen\npl d (1)",
  ),
  "a rival that waits for its time": net(
    "pl a (1)\npl b (1)\ntr one [0,w[ a -> c\ntr other [0,w[ a d -> seen\ntr late [1,1] b -> d",
  ),
  "a firing that lets time go on": net(
    "pl a (1)\npl b (1)\ntr high a -> c\ntr due [0,0] b ->\ntr steal b -> d\ntr late [1,1] a?1 e -> seen\npl e (1)\npr high > due",
  ),
  "a rival that a priority bars": net(
    "pl a (1)\npl b (1)\npl k (1)\ntr one a -> c\ntr other a -> seen\ntr high b?1 k?1 ->\ntr lift b -> d\npr high > other",
  ),

  "two writes that one invariant limits": network("", "a -> b { assign v = 1; }", "a -> b { assign w = 1; }", [
    "a { v + w < 2 };",
    "",
  ]),
  "a write that an invariant forbids for a while": network("", "a -> b { }, a -> c { assign v = 1, seen = 1; }", [
    "a { v == 0 }, b;",
    "a -> b { }",
  ]),
  "getting ready for a broadcast": network(
    "broadcast chan go;",
    "a -> b { }, b -> c { sync go?; }, b -> c { guard w == 1; assign seen = 1; }",
    "a -> b { sync go!; assign w = 1; }",
  ),
  "a guard that fails": network("", "a -> b { }, a -> c { guard 1 / v == 1; }", ""),
  "a write that stops time": network(
    "",
    "a -> b { assign v = 1; }",
    ["a { x <= 1 - v };", ""],
    "a -> b { guard x >= 1; assign seen = 1; }",
  ),
  "a write that lets time go on": network(
    "",
    "a -> b { }, a -> c { guard x >= 1; assign seen = 1; }",
    ["a { x <= v };", ""],
    "a -> b { assign v = 1; }",
  ),
  "a write that makes an urgent channel ready": network(
    "urgent chan u;",
    "a -> b { assign v = 1; }",
    "a -> b { sync u!; }",
    "a -> b { guard v == 1; sync u?; assign seen = 1; }",
  ),
  "getting ready for a committed process": network("chan go;", "a -> b { }, b -> c { sync go?; }", [
    "a, b, c; commit b;",
    "a -> b { }, b -> c { sync go!; }",
  ]),
  "a guard on a clock, while an urgent channel holds time": network(
    "urgent chan u;",
    "a -> b { }, a -> c { guard x >= 1; assign seen = 1; }",
    "a -> b { sync u!; }",
    "a -> b { sync u?; }",
  ),
  "a joint step by a vector": {
    text: `system:s\nevent:e\nevent:f\nint:1:0:1:0:seen
process:P\nlocation:P:a{initial:}\nlocation:P:b{}\nlocation:P:c{}\nedge:P:a:b:f{}\nedge:P:a:c:e{do:seen=1}
process:Q\nlocation:Q:a{initial:}\nlocation:Q:b{}\nlocation:Q:c{}\nedge:Q:a:b:f{}\nedge:Q:b:c:e{}\nsync:P@e:Q@e\n`,
    options: { format: "tck" },
    conditions: ["seen == 1"],
  },
};
