// Why a search met its limit: the variables that have the most values, and those that keep growing.
import { formatCount, listSome } from "../base/text.js";
import { elementCount, indexText, type Variables } from "../graph/variables.js";

const SAMPLES = 500;
const MOST_ELEMENTS = 64;
const MOST_VALUES_READ = 200_000;
const MOST_LISTED = 3;

/** The greatest magnitude among some of the states in the half-open range. */
function extent(read: (state: number) => number, start: number, end: number): number {
  let greatest = 0;
  for (let state = end - 1; state >= start; state -= Math.ceil((end - start) / SAMPLES))
    greatest = Math.max(greatest, Math.abs(read(state)));
  return greatest;
}

/** A variable grows if it reaches further each time that the number of states is multiplied by eight. */
export function adviceOnGrowth({ columns }: Variables, states: number): string {
  const growing: [string, number][] = [];
  for (const [name, { type, shape, open }] of columns) {
    const read = type === "integer" || type === "real" ? open?.() : undefined;
    for (let element = 0; read && element < Math.min(MOST_ELEMENTS, elementCount(shape)); element++) {
      const [early, middle, late] = [64, 8, 1].map((part) =>
        extent((state) => read(state, element), Math.floor(states / part / 8), Math.floor(states / part)),
      );
      if (early < middle && middle < late) growing.push([name + indexText(shape, element), late]);
    }
  }
  if (growing.length === 0) return "if the state space never ends, look for a counter or a clock that only grows";
  growing.sort(([, left], [, right]) => right - left);
  const listed = listSome(growing.map(([name, most]) => `${name} (to ${formatCount(Math.round(most))})`));
  return `${growing.length === 1 ? "this counter keeps" : "these counters keep"} growing: ${listed}`;
}

/** Counts values in a sample of the states. An array counts as one variable. Empty if none has more than two. */
export function mostVaried({ columns }: Variables, states: number): string {
  const variables = [...columns].flatMap(([name, { shape, open }]) =>
    open ? { name, read: open(), elements: Math.min(MOST_ELEMENTS, elementCount(shape)), seen: new Set<number>() } : [],
  );
  const width = variables.reduce((sum, { elements }) => sum + elements, 1);
  const samples = Math.min(states, 8 * SAMPLES, Math.ceil(MOST_VALUES_READ / width));
  for (let sample = 0; sample < samples; sample++) {
    const state = Math.floor((sample * states) / samples);
    for (const { read, elements, seen } of variables) {
      // Two arrays seldom have the same sum, and then the count is only too low.
      let sum = 0;
      for (let element = 0; element < elements; element++) sum = sum * Math.LOG2E + read(state, element);
      seen.add(sum);
    }
  }
  const most = variables.filter(({ seen }) => seen.size > 2).sort((left, right) => right.seen.size - left.seen.size);
  const listed = most
    .slice(0, MOST_LISTED)
    .map(({ name, seen }) => `${name} (${formatCount(seen.size)}${samples < states ? " or more" : ""})`);
  return listed.length > 0 ? `the most values are in ${listed.join(", ")}` : "";
}
