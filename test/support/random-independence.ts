// Random models whose parts mostly leave each other alone, and now and then do not. Each comes with two conditions.
import fc from "fast-check";
import { romeoText, tinaText } from "./nets.js";

function drawn(make) {
  return fc.noShrink(fc.array(fc.noBias(fc.nat(2 ** 20)), { minLength: 500, maxLength: 500 })).map((draws) => {
    let used = 0;
    const below = (count) => draws[used++ % draws.length] % count;
    const oneIn = (count) => below(count) === 0;
    const pick = (...items) => items[below(items.length)];
    const times = (count, one) => Array.from({ length: count }, (_, at) => one(at));
    return make({ below, oneIn, pick, times });
  });
}

/** Three or four actors of classes of their own. A message carries how many more it may cause. */
export const looseActors = drawn(({ below, oneIn, pick, times }) => {
  const isTimed = !oneIn(3);
  const ranks = isTimed ? pick("", "", "actor", "server", "actor server", "global") : "";
  const [count, isTight, mayFail] = [3 + below(2), oneIn(4), oneIn(6)];
  const rank = (kind, word) => (ranks.includes(kind) && !oneIn(3) ? `@${word}(${1 + below(2)}) ` : "");
  const after = () => (isTimed ? pick("", "", "", " after(1)", " after(n % 2)", " after(?(0, 1))") : "");
  const send = (fuel) => `${pick("self", "next", "next", "peer", "((Node) sender)")}.m${below(2)}(${fuel})${after()};`;
  const statement = () =>
    pick(
      "",
      `n = (2 * n + ${below(3)}) % 3;`,
      `n = (2 * n + ${below(3)}) % 3;`,
      pick("n = ?(0, 1);", "peer = (Node) sender;", "if (x > 0) help();"),
      `if (x > 0) ${send("x - 1")}`,
      `if (x > 0 && n == ${below(3)}) ${send("x - 1")}`,
      oneIn(3) ? `if (x > 0) for (int i = 0; i < 2; i++) ${send("0")}` : "",
      isTimed ? pick("delay(0);", "delay(1);", "delay(n % 2);", "") : "",
      mayFail ? `assertion(n != ${1 + below(2)});` : "",
    );
  const spin = () => (oneIn(12) ? `if (n == ${below(3)}) self.spin();` : "");
  const server = (at) =>
    `${rank("server", "priority")}${rank("global", "globalPriority")}msgsrv m${at}(int x) { ${oneIn(2) ? `n = (2 * n + ${at}) % 3;` : ""} ` +
    `${times(1 + below(3), statement).join(" ")} ${spin()} }`;
  const type = (at) => `reactiveclass C${at} extends Node(${isTight ? 2 + below(2) : 8}) {
    C${at}() { peer = next; ${times(pick(0, 1, 1, 1, 2), () => `self.m${below(2)}(${1 + below(2)});`).join(" ")} }
    void help() { ${send("0")} }
    msgsrv spin() { ${isTimed && oneIn(4) ? "while (true) delay(0);" : `${pick("", "n = (n + 1) % 2;")} self.spin();`} }
    ${times(2, server).join("\n")} }`;
  const text = `abstract reactiveclass Node(1) { knownrebecs { Node next; } statevars { int n; Node peer; }
    msgsrv m0(int x) { } msgsrv m1(int x) { } }
    ${times(count, type).join("\n")}
    main { ${times(count, (at) => `${rank("actor", "priority")}C${at} a${at}(a${below(count)}):();`).join(" ")} }`;
  const options = { format: "rebeca", dialect: isTimed ? "timed" : "core", allowDeadlock: true };
  return { text, options, conditions: [`a0.n == ${1 + below(2)}`, `a${pick(0, 1)}.n != 0`] };
});

/** Three tokens, each on three places of its own, whose transitions may also have arcs with two shared places. */
export const looseNets = drawn(({ below, oneIn, pick, times }) => {
  const [isTimed, hasResets] = [oneIn(2), oneIn(2)];
  const shared = () => {
    const [place, weight] = [9 + below(2), pick(1, 1, 2)];
    const kind = pick("input", "output", "output", "read", "inhibitor", "loop", hasResets ? "reset" : "input");
    const kinds = kind === "loop" ? ["input", "output"] : [kind];
    return kinds.map((one) => ({ kind: one, place, weight }));
  };
  const mayCycle = oneIn(2);
  const transitions = times(7 + below(3), (at) => {
    const [own, from] = [3 * (at % 3), at < 6 ? Math.floor(at / 3) : below(mayCycle ? 3 : 2)];
    const [start, length] = isTimed ? [pick(0, 0, 1, 1), pick(0, 0, 0, 1, Infinity)] : [0, Infinity];
    const isForward = at < 6 || !mayCycle;
    const others = times(pick(0, 0, 1, 1, 2), shared).flat();
    const arcs = [
      { kind: "input", place: own + from, weight: 1 },
      { kind: "output", place: own + (isForward ? pick(from + 1, from + 1, 2) : below(3)), weight: 1 },
      ...others,
      ...others.flatMap(({ kind, place }) =>
        kind === "output" && mayCycle ? { kind: "inhibitor", place, weight: 3 } : [],
      ),
    ];
    return { name: `t${at}`, from: start, to: start + length, arcs };
  });
  const net = { marking: [1, 0, 0, 1, 0, 0, 1, 0, 0, below(3), below(2)], transitions };
  const priority = () => `\npr t${below(4)} ${pick(">", "<")} t${4 + below(3)}`;
  const text = hasResets ? romeoText(net) : tinaText(net) + times(pick(0, 1, 1), priority).join("");
  const conditions = [`p${below(3)} > 0`, `p${pick(1, 2, 4, 9)} > 0`];
  return { text, options: { format: "net" }, conditions };
});

/** Three processes that run mostly forwards, with a few shared variables, channels and clocks. */
export const looseNetworks = drawn(({ below, oneIn, pick, times }) => {
  const [isTimed, mayCycle, mayFail] = [oneIn(2), oneIn(2), oneIn(8)];
  const rarely = (count, ...items) => (oneIn(count) ? pick(...items) : "");
  const label = (keyword, parts, separator = ", ") =>
    parts.some(Boolean) ? `${keyword} ${parts.filter(Boolean).join(separator)}; ` : "";
  const edge = (at) => {
    const from = at < 3 ? at : below(mayCycle ? 4 : 3);
    const to = at < 3 || !mayCycle ? Math.min(3, from + pick(1, 1, 2)) : below(4);
    const sync = rarely(4, "a!", "a?", "b!", "b?", "b?", "u!", "u?", "c[v]!", "c[1]?");
    const clock = isTimed && sync[0] !== "u" ? rarely(3, "x >= 1", "x <= 0", "x == 1", "g >= 1") : "";
    const guard = [clock, rarely(5, "v == 0", "v == 1", "w[0] == 0", "w[v] == 1", "isOn()")];
    const writes = ["v = 1 - v", "v = 1", "w[0] = 1", "w[1] = v", "w[v] = 1", "flip(w[1])", mayFail ? "v++" : "v = 0"];
    const updates = [rarely(4, ...writes), isTimed ? rarely(4, "x = 0", "x = 0", "g = 0") : ""];
    return `l${from} -> l${to} { ${label("guard", guard, " && ")}${label("sync", [sync])}${label("assign", updates)}}`;
  };
  const process = (number) => {
    const bounds = isTimed ? ["x <= 1", "x <= 1", "x <= 0", "x <= 1 - v", "g <= 2"] : [];
    const invariants = times(4, () => rarely(isTimed ? 3 : 10, ...bounds, "v + w[0] < 2"));
    const marks = times(4, () => rarely(5, "commit", "urgent"));
    const marked = (word) =>
      label(
        word,
        marks.map((mark, at) => mark === word && `l${at}`),
      );
    return `process P${number}() { clock x; state ${invariants.map((it, at) => `l${at}${it && ` { ${it} }`}`).join(", ")};
      ${marked("commit")}${marked("urgent")}init l0; trans ${times(3 + below(2), edge).join(",\n")}; }`;
  };
  const text = `clock g; int[0,1] v, w[2]; chan a, c[2]; broadcast chan b; urgent chan u;
    bool isOn() { return w[1] == 1; } void flip(int[0,1] &n) { n = 1 - n; }
    ${times(3, process).join("\n")} system P0, P1, P2;`;
  return {
    text,
    options: { format: "xta" },
    conditions: [`P0.l${1 + below(3)}`, pick("P0.l2", "P1.l3", "v == 1", "w[1] == 1")],
  };
});
