import { expect, it } from "vitest";
import { refusal } from "../../support/tools.js";
import { log } from "./support.js";

it.each(["#N/A", "#VALUE!", "#DIV/0!", "#NAME?"])(
  "refuses a row whose time is %s, which is no comment",
  async (cell) => {
    const { reason, place } = await refusal(() => log(`time,up\n0,1\n${cell},0\n2,1\n`));
    expect([reason, place.line]).toEqual([expect.stringContaining(cell), 3]);
  },
);
