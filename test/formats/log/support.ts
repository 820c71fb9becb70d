import { check } from "../../../src/index.js";
import { load } from "../../support/tools.js";

export const SEED = Number(process.env.DTG_SEED ?? 1);
export const EFFORT = Number(process.env.DTG_EFFORT ?? 1);

export const log = (text, options = {}) => load(text, { format: "log", ...options });
export const gapsOf = (graph) =>
  Array.from({ length: graph.stateCount - 1 }, (_, row) => graph.transitionsFrom(row)[0].min);
export const verdicts = (graph, ...formulas) => check(graph, formulas).results.map(({ verdict }) => verdict);
