import { describe, expect, it } from "vitest";
import { check, loadSuite } from "../../../src/index.js";
import { load, refusal } from "../../support/tools.js";

const suite = (body) =>
  loadSuite(Buffer.from(`<property-set><property><id>a</id><formula>${body}</formula></property></property-set>`));
const report = async (text, body, format = "net") => check(await load(text, { format }), await suite(body));
const holds = async (...given) => (await report(...given)).results[0].holds;
const reachable = (body) => `<exists-path><finally>${body}</finally></exists-path>`;

describe("the contest's deadlock", () => {
  it.each([
    ["pl p (1) tr t [1,2] p -> q", true],
    ["pl p (1) tr t [1,2] p -> dead", true],
    ["pl p (1) tr t p -> q", true],
    ["pl p (1) tr t [3,w[ p -> p", false],
  ])("is a dead marking in %s", async (text, expected) => {
    const { results } = await report(text, reachable("<deadlock/>"));
    expect(results).toMatchObject([{ holds: expected, formula: "EF deadlock" }]);
    const fireable = "<is-fireable><transition>t</transition></is-fireable>";
    expect(await holds(text, reachable(`<negation>${fireable}</negation>`))).toBe(expected);
  });

  it("is a deadlock in any other graph", async () => {
    expect(await holds("a -> b 1", reachable("<deadlock/>"), "dtg")).toBe(true);
    expect(await holds("state a dead\na -> a 1", reachable("<deadlock/>"), "dtg")).toBe(false);
  });
});

describe("place-bound", () => {
  const text = "pl p (1) tr t p -> q*2 r tr u q*2 r ->";
  const bound = "<place-bound><place>q</place><place>r</place></place-bound>";
  const relations = {
    le: (a, b) => a <= b,
    lt: (a, b) => a < b,
    ge: (a, b) => a >= b,
    gt: (a, b) => a > b,
    eq: (a, b) => a === b,
    ne: (a, b) => a !== b,
  };

  it.each(Object.entries(relations))("is compared by %s, on either side", async (name, relation) => {
    for (const limit of [2, 3, 4]) {
      const constant = `<integer-constant>${limit}</integer-constant>`;
      const compared = (sides) => `<integer-${name}>${sides}</integer-${name}>`;
      expect(await holds(text, compared(bound + constant))).toBe(relation(3, limit));
      expect(await holds(text, `<negation>${compared(constant + bound)}</negation>`)).toBe(!relation(limit, 3));
    }
  });

  it.each([
    reachable(`<integer-le>${bound}<integer-constant>0</integer-constant></integer-le>`),
    `<integer-le>${bound}${bound}</integer-le>`,
  ])("is refused in %s", async (body) =>
    expect((await refusal(() => suite(body))).message).toContain("<place-bound> is not supported here"),
  );
});
