// Random Rebeca models of a hub and workers w0, w1…, with formulas. Much of their data reaches nothing, much only just
// reaches a guard or a finding, and the workers are often nearly but not quite interchangeable.
import fc from "fast-check";

/** `pick` takes one of its arguments, and calls it if it is a function. */
const drawn = (make) =>
  fc.noShrink(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat(5039))))).map((numbers) => {
    const pick = (...options) => {
      const option = options[numbers.next().value % options.length];
      return typeof option === "function" ? option() : option;
    };
    return make(pick);
  });

function codeWriter(pick, { isTimed, hasFaults }) {
  const variable = () => pick("a", "b", "c", "d");
  const plain = () => pick(variable, variable, variable, "0", "1", "x", "y", "t[0]", () => `t[${variable()} % 2]`);
  const value = () =>
    pick(
      plain,
      plain,
      plain,
      "?(0, 1)",
      () => `(${plain()} + 1) % 3`,
      () => `next(${plain()})`,
    );
  const condition = () =>
    pick(
      () => `${plain()} == ${plain()}`,
      () => `${variable()} > 0`,
      "sender == self",
    );
  const risk = () =>
    pick(
      () => `t[${plain()}] = 1;`,
      () => `${variable()} = 1 / (2 - ${plain()});`,
      () => `${variable()} /= 2 - ${plain()};`,
      () => `assertion(${plain()} < 2 || ${condition()});`,
    );
  const assignment = () => `${variable()} = ${value()};`;
  const statement = () =>
    pick(
      assignment,
      assignment,
      assignment,
      () => `t[${pick("0", "1", "x % 2")}] = ${value()};`,
      () => `if (${condition()}) ${assignment()} ${pick("", () => `else ${assignment()}`)}`,
      () => `d = ${value()}; ${variable()} = d;`,
      () => `for (int i = 0; i < ${plain()}; i++) { ${pick("", "if (a == 1) break;")} ${assignment()} }`,
      () => `switch (${plain()}) { case 0: ${assignment()} case 1: ${assignment()} break; }`,
      () => `note(${value()});`,
      () => `${variable()} = ${variable()} = ${plain()};`,
      () => (isTimed ? `{ int u = ${plain()}; int v = ${plain()}; delay(1); ${variable()} = ${pick("u", "v")}; }` : ""),
      () => (hasFaults ? risk() : ""),
    );
  const members = () => `statevars { int a, b, c, d; int[2] t; }
  int next(int x) { ${pick("", "c = x;")} return (x + ${pick("1", "b")}) % 3; }
  void note(int x) { ${pick("", "d = x;", "if (x > 0) b = d;")} }`;
  return { members, condition, plain, body: () => `${statement()} ${pick("", statement)}` };
}

function starText(pick, workers, settings) {
  const { members, condition, plain, body } = codeWriter(pick, settings);
  const timed = (...options) => (settings.isTimed ? pick(...options) : "");
  const args = () => `(${pick("0", plain)}, ${pick("0", plain)})`;
  const names = Array.from({ length: workers }, (_, at) => `w${at}`);
  const odd = pick("", "", "", "argument", "priority", "favourite");
  const instance = (name, at) =>
    `${odd === "priority" && at === 1 ? "@priority(1) " : ""}Worker ${name}(hub):(${Number(odd === "argument" && at === 1)});`;
  return `reactiveclass Worker(2) {
  knownrebecs { Hub hub; }
  ${members()}
  Worker(int x) { ${pick("a", "d")} = x; self.go(0, 0)${timed(" after(0)")}; }
  msgsrv go(int x, int y) { ${body()} ${pick("", "", "", () => `if (${condition()})`)}
    hub.ask${args()}${timed("", " after(1)", settings.hasFaults ? " deadline(1)" : "")}; }
  msgsrv done(int x, int y) { ${pick("", body)} self.go${args()}${timed(" after(1)", " after(2)", " after(1 + a)")}; }
}
reactiveclass Hub(${workers}) {
  knownrebecs { Worker last; }
  ${members()}
  msgsrv ask(int x, int y) { ${body()} ${odd === "favourite" ? "if (sender == last) a = 1 - a % 2;" : ""}
    ((Worker) sender).done${args()}; }
}
main { Hub hub(${names.at(-1)}):(); ${names.map(instance).join(" ")} }`;
}

function formulasFor(pick, workers, isTimed) {
  const about = () => {
    const text = `@.${pick("a", "a", "b", "t[1]")} ${pick("== 0", "== 1", "> 0", "< 2")}`;
    return (actor) => text.replace("@", actor);
  };
  const p = () => about()(pick("w0", "w0", "w1", "hub"));
  const bound = () => (isTimed ? pick("", "<=1", "<=3", ">=2", "=2") : "");
  const forAll = () => {
    const [first, second, within] = [about(), about(), bound()];
    const conjunct = pick(
      () => (actor) => `(${first(actor)} -> AF${within} ${second(actor)})`,
      () => (actor) => `(${first(actor)} || ${second("hub")})`,
      () => (actor) => `EF ${first(actor)}`,
    );
    return `AG${bound()} (${Array.from({ length: workers }, (_, at) => conjunct(`w${at}`)).join(" && ")})`;
  };
  const untimed = [
    () => `AG${bound()} ${p()}`,
    () => `EF${bound()} (${p()} && ${p()})`,
    () => `AF${bound()} ${p()}`,
    () => `EG${bound()} ${p()}`,
    () => `AG(${p()} -> AF${bound()} ${p()})`,
    () => `AG EF ${p()}`,
    () => `AF AG ${p()}`,
    () => `E(${p()} U ${p()})`,
    () => `G F ${p()}`,
    () => `G(${p()} -> X ${p()})`,
    () => `EF(${p()} && EX ${p()})`,
    () => `sup{${p()}}: w0.b`,
    "AG !deadlock",
    () => `EF(${p()} && enabled("${pick("w1.go", "hub.ask(1, 0)", "*.done", "w0.*")}"))`,
    () => `(${p()}) becomes true only after action "${pick("w0.go", "hub.ask(0, 1)")}"`,
    forAll,
    forAll,
  ];
  const timed = [
    () => `EF<=? ${p()}`,
    () => `AG(${p()} -> AF<=? ${p()})`,
    () => `EF=5000 ${p()}`,
    () => `(${p()}) becomes true at most once every 3`,
  ];
  return Array.from({ length: 3 }, () => pick(...untimed, ...(isTimed ? timed : [])));
}

export const stars = drawn((pick) => {
  const [isTimed, hasFaults, workers] = [pick(true, true, false), pick(false, false, true), pick(2, 2, 3)];
  const options = {
    format: "rebeca",
    dialect: isTimed ? "timed" : "core",
    deadlock: pick("end", "end", "idle", undefined),
    ...pick({}, {}, { fair: true }, isTimed ? { paths: "divergent" } : {}),
  };
  return {
    text: starText(pick, workers, { isTimed, hasFaults }),
    formulas: formulasFor(pick, workers, isTimed),
    options,
  };
});
