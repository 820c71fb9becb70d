import { expect, it } from "vitest";
import { dtg, scratch } from "../../support/tools.js";

const SUITE = `<property-set><property><id>stops</id><formula>
<exists-path><finally><deadlock/></finally></exists-path></formula></property></property-set>`;

it("is called deadlock in a trace, as in the contest's file", () => {
  const at = scratch();
  const { stdout } = dtg(["check", at("a.net", "pl p (1)\ntr t [1,2] p -> q\n"), at("a.xml", SUITE), "--trace"]);
  expect(stdout).toContain("^ deadlock is true");
});
