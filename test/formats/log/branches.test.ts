import { expect, it } from "vitest";
import { log, verdicts } from "./support.js";

it.each([
  ["EF (busy ? on : off) == off", "holds"],
  ["AG mode == (busy ? on : off)", "holds"],
  ["AG (busy ? on : off) == mode", "holds"],
  ["AG mode == (busy ? on : gone)", "fails"],
  ["AG (busy ? here : gone) == gone", "fails"],
])("reads the bare texts in %s alike, whichever columns are loaded", async (formula, verdict) => {
  for (const variablesFor of [undefined, formula])
    expect(verdicts(await log("time,busy,mode\n0,1,on\n1,0,off\n", { variablesFor, ended: true }), formula)).toEqual([
      verdict,
    ]);
});
