// The nets that other tools save, each against the same net in Tina's format.
import { describe, expect, it } from "vitest";
import { check } from "../../../src/index.js";
import { contents, holds, load, refusal } from "../../support/tools.js";

const expectSame = async (text, tina, options = {}) =>
  expect(contents(await load(text, options))).toEqual(contents(await load(tina, { format: "net" })));
const changed = (text, from, to) => {
  expect(text).toContain(from);
  return text.replace(from, to);
};
const refuses = (text, cases) =>
  it.each(cases)("refuses %s as %s", async (from, to, message) => {
    const error = await refusal(() => load(changed(text, from, to)));
    expect(error.message).toContain(message);
    expect(error.place.line).toBeGreaterThan(0);
  });

describe("a net of PIPE", () => {
  const value = (name, text) => `<${name}><value>${text}</value></${name}>`;
  const arc = (source, target, weight, type = "normal") =>
    `<arc id="${source} to ${target}" source="${source}" target="${target}">${value("inscription", weight)}
      ${value("tagged", false)}<arcpath id="000" x="4" y="4" curvePoint="false"/><type value="${type}"/></arc>`;
  const text = `<pnml><net id="Net-One" type="P/T net"><token id="Default" enabled="true"/><labels><text>oven</text></labels>
    <place id="dough">${value("initialMarking", "Default,5,Red,0")}${value("capacity", 0)}</place>
    <place id="tray">${value("initialMarking", "")}${value("capacity", 3)}</place>
    <transition id="shape">${value("orientation", 90)}${value("rate", "1.0")}${value("timed", false)}${value("priority", 1)}</transition>
    <transition id="bake">${value("rate", 2.5)}${value("infiniteServer", false)}${value("priority", "01")}</transition>
    ${arc("dough", "shape", "Default,1")}${arc("shape", "tray", "Default,2")}${arc("tray", "bake", 1)}</net></pnml>`;
  const tina = "pl dough (5)\ntr shape dough tray?-2 -> tray*2\ntr bake tray ->";

  it("keeps to its capacities", async () => {
    await expectSame(text, tina);
    expect(check(await load(text), "sup: tray").results[0].value).toBe(3);
  });

  it("fires the higher priority", () => expectSame(changed(text, ">01<", ">2<"), `${tina}\npr bake > shape`));

  it("has inhibitor arcs", () =>
    expectSame(
      changed(text, "</net>", `${arc("dough", "bake", "", "inhibition")}</net>`),
      `${tina}\ntr bake dough?-1 ->`,
    ));

  refuses(text, [
    ["Red,0", "Red,1", "token classes"],
    ["Default,2", "Red,2", "token classes"],
    ["Default,2", "Default,#(dough)", "weights that depend on the marking"],
    ["<timed><value>false", "<timed><value>true", "stochastic rates"],
    ["2.5", "#(tray)", "stochastic rates"],
    ["<tagged><value>false", "<tagged><value>true", "tagged tokens"],
    ["<capacity><value>0", "<capacity><value>4", "more tokens than its capacity"],
    ["</net>", `${arc("dough", "bake", 2, "inhibitor")}</net>`, "weighted inhibitor arcs"],
    ["</place>", "<invariant/></place>", "<invariant> in <place>"],
  ]);
});

describe("a net of TAPAAL", () => {
  const place = (name, tokens) =>
    `<place id="${name}" name="${name}" initialMarking="${tokens}" invariant="&lt; inf" positionX="3" displayName="true"/>`;
  const input = (source, target, rest = 'type="timed"') =>
    `<arc source="${source}" target="${target}" inscription="[0,inf)" ${rest}><arcpath id="0" xCoord="1"/></arc>`;
  const text = `<pnml><shared-place name="mail" initialMarking="0" invariant="&lt; inf"/><shared-transition name="send" urgent="false"/>
    <constant name="Batch" value="2"/>
    <net id="Sender" active="true" type="P/T net"><labels>a note</labels>${place("idle", 2)}${place("mail", 0)}
      <transition id="send" name="send" angle="90" priority="0"/>${input("idle", "send")}
      <arc source="send" target="mail" inscription="1" type="normal" weight="Batch"/></net>
    <net id="Reader" active="true" type="P/T net">${place("idle", 3)}${place("mail", 0)}
      <transition id="send" name="send"/><transition id="T1" name="read" player="0"/>
      ${input("mail", "send", 'type="tapnInhibitor" weight="2"')}${input("mail", "T1")}${input("idle", "T1")}</net>
    <net id="Spare" active="false" type="P/T net">${place("shelf", 1)}</net>
    <query name="any"/><k-bound bound="3"/><feature isGame="false" isTimed="false"/></pnml>`;
  const tina = `pl {Sender.idle} (2) pl mail pl {Reader.idle} (3)
    tr send {Sender.idle} mail?-2 -> mail*2 tr read mail {Reader.idle} ->`;

  it("joins its active components at the shared nodes", async () => {
    await expectSame(text, tina);
    const graph = await load(text);
    expect([graph.warnings, holds(graph, 'EF(Reader.idle == 1 && fireable("Reader.read"))')]).toEqual([[], true]);
  });

  it("may be saved with the one colour dot", () => {
    const dots = `initialMarking="2" invariant="&lt; inf"><type><text>dot</text></type><hlinitialMarking><text>(2'dot)</text></hlinitialMarking></place>`;
    return expectSame(changed(text, place("idle", 2), `<place id="idle" ${dots}`), tina);
  });

  it("warns of a game, and of a place that a slip has left unshared", async () => {
    expect((await load(changed(text, 'player="0"', 'player="1"'))).warnings.join()).toContain("no strategy is sought");
    const { warnings } = await load(changed(text, 'id="mail" name="mail"', 'id="mail" name="mial"'));
    expect(warnings).toEqual([expect.stringMatching(/:3:\d+: "mial" is not shared; did you mean "mail"/)]);
  });

  refuses(text, [
    ["[0,inf)", "[1,inf)", "timed arcs"],
    ["&lt; inf", "&lt;= 4", "age invariants"],
    ['type="timed"', 'type="transport"', "transport arcs"],
    ['urgent="false"', 'urgent="true"', "urgent transitions"],
    ['isTimed="false"', 'isColored="true"', "coloured nets"],
    ['isTimed="false"', 'isStochastic="true"', "stochastic rates"],
    ["<arcpath", "<hlinscription><text>1'x</text></hlinscription><arcpath", "coloured nets"],
    ["<arcpath", "<colorinterval/><arcpath", "<colorinterval> in <arc>"],
    ['source="idle"', 'source="idel"', 'no place has the id "idel"'],
  ]);
});

describe("a net of WoPeD", () => {
  const transition = (id, settings = "") =>
    `<transition id="${id}"><toolspecific tool="WoPeD" version="1.0"><time>0</time>${settings}</toolspecific></transition>`;
  const places = (...ids) => ids.map((id) => `<place id="${id}"/>`).join("");
  const path = (...ids) =>
    ids
      .slice(1)
      .map((target, at) => `<arc id="a${at}" source="${ids[at]}" target="${target}"/>`)
      .join("");
  const [sub, xor] = ["<subprocess>true</subprocess>", '<operator id="t" type="104"/>'];
  const text = `<pnml><net id="noID" type="http://www.informatik.hu-berlin.de/top/pntd/ptNetb">
    <place id="start"><initialMarking><text>1</text></initialMarking></place>${places("chosen", "end")}
    ${transition("t_op_1", xor)}${transition("t_op_2", xor)}${transition("sub1", sub)}
    ${path("start", "t_op_1", "end")}${path("start", "t_op_2", "chosen", "sub1", "end")}
    <page id="sub1"><net>${places("chosen", "half", "end")}${transition("first")}${transition("sub2", sub)}
      ${path("chosen", "first", "half", "sub2", "end")}
      <page id="sub2"><net>${places("half", "end")}${transition("second")}${path("half", "second", "end")}</net></page>
    </net></page></net></pnml>`;

  it("runs its operators and the insides of its subprocesses", () =>
    expectSame(
      text,
      "pl start (1) pl chosen tr t_op_1 start -> end tr t_op_2 start -> chosen tr first chosen -> half tr second half -> end",
    ));

  it("says that service times are not read", async () => {
    expect((await load(changed(text, "<time>0", "<time>20"))).warnings.join()).toContain("service times");
  });

  refuses(text, [
    ['source="t_op_2"', 'source="t_op_1"', "XOR operator has several branches"],
    [places("half", "end") + transition("second"), places("half") + transition("second"), 'lacks the place "end"'],
    ['<page id="sub2">', '<page id="sub3">', 'no transition stands for the subprocess "sub3"'],
  ]);
});

describe("a net of Romeo 3", () => {
  const body = `<TPN name="kettle">
    <place id="1" identifier="P1" label="cold" initialMarking="1" eft="0" lft="inf"><scheduling gamma="0" omega="0"/></place>
    <place id="2" identifier="P2" label="hot" initialMarking="0" eft="0" lft="inf"/>
    <transition id="1" identifier="T1" label="boil" eft="3" eftIncl="1" lft="6" lftIncl="1" speed="1" priority="0" cost="2" guard="">
      <graphics color="0"><deltaGuard deltax="1" deltay="1"/></graphics><update><![CDATA[]]></update></transition>
    <arc place="1" transition="1" type="PlaceTransition" weight="1" tokenColor="-1" inhibitingCondition=""/>
    <arc place="2" transition="1" type="TransitionPlace" weight="1" tokenColor="-1"/>
    <timedCost>-1</timedCost><nbTokenColor>0</nbTokenColor>
    <declaration><![CDATA[/* types */ initially { // none
    }]]></declaration><project nbinput="0" openinput="0" nbinclude="0"></project></TPN>`;
  const text = `<?xml version="1.0"?>\n<romeo version="Romeo v3.9">\n${body}</romeo>`;

  it.each([text, `<?xml version="1.0"?>\n<romeo version="Romeo v3.6"> </romeo>\n${body}`])(
    "is read in either layout",
    async (layout) => {
      await expectSame(layout, "pl cold (1) tr boil [3,6] cold -> hot");
      expect(holds(await load(layout), 'P1 == 1 && fireable("T1")')).toBe(true);
    },
  );

  it("has open ends", () =>
    expectSame(text.replaceAll('Incl="1"', 'Incl="0"'), "pl cold (1) tr boil ]3,6[ cold -> hot"));

  refuses(text, [
    ["// none", "int x = 0;", "variables"],
    ["<![CDATA[]]>", "x++;", "variables"],
    ['guard=""', 'guard="x > 0"', "guards"],
    ['speed="1"', 'speed="0"', "stopwatches"],
    ['lft="inf"', 'lft="4"', "timed places"],
    ["<nbTokenColor>0", "<nbTokenColor>2", "coloured nets"],
    ["</project>", '<input id="1" file="other.xml"/></project>', "projects of several files"],
    ["</TPN>", '<synchronization listSynch="a"/></TPN>', "<synchronization> is not supported"],
  ]);
});

describe("a PNML file with two nets", () => {
  const net = (id, name, place) =>
    `<net id="${id}"><name><text>${name}</text></name><place id="${place}"><initialMarking><text>1</text></initialMarking></place></net>`;
  const text = `<pnml>${net("n1", "left", "p")}${net("n2", "right", "q")}</pnml>`;

  it("gives the net that is chosen, by id or by name", async () => {
    await expectSame(text, "pl p (1)", { net: "n1" });
    await expectSame(text, "pl q (1)", { net: "right" });
  });

  it("refuses to guess", async () => {
    expect((await refusal(() => load(text))).remedy).toBe('choose one with --net: "n1", "n2"');
    expect((await refusal(() => load(text, { net: "n3" }))).message).toContain('no net is called "n3"');
    expect((await refusal(() => load("pl p (1)\n", { net: "n1" }))).message).toContain("this file is one net");
  });
});
