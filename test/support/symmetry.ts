// What must hold of any symmetry that is found, in any language.
import { expect } from "vitest";
import { NOTHING } from "../../src/model/reduce/observation.js";
import { outcomeOf } from "../../src/model/symmetry/outcome.js";
import { orbitOf, permutationsOf, renamed, statesOf, stepsOf } from "../naive/symmetry.js";

export function quotient(model, analysis, observation = NOTHING) {
  return outcomeOf({ model, base: model, observation }, analysis);
}

/** Renaming and stepping commute, for every permutation that is claimed. */
function expectAutomorphisms(model, symmetry, images, states) {
  const textOf = (steps, rename) => {
    const each = ({ min, max, target }) => (target[symmetry.faultField] ? "fault" : `${min} ${max} ${rename(target)}`);
    // A fault ends the search, so the other steps of its state count for nothing.
    const texts = [...new Set(steps?.map(each) ?? ["stop"])];
    return texts.includes("fault") ? "fault" : texts.sort().join("\n");
  };
  for (const [at, state] of states.entries()) {
    const image = images[images.length - 1 - (at % (images.length - 1))];
    const after = textOf(stepsOf(model, state), (target) => renamed(symmetry, target, image));
    const before = textOf(stepsOf(model, renamed(symmetry, state, image)), (target) => target);
    if (after !== before) expect(after, `${state} under ${image}`).toBe(before);
  }
}

/** A run of representatives stands for a run of the model, and stays in its orbits. */
function expectRunsToLift(model, symmetry, images, reduced, seed) {
  const follow = reduced.follow();
  let [state, real] = [reduced.model.initial, model.initial];
  for (let step = 0; step < 40; step++) {
    const steps = stepsOf(reduced.model, state) ?? [];
    if (steps.length === 0) return;
    const transition = (seed + step * step) % steps.length;
    const next = follow(transition);
    expect(stepsOf(model, real).map(({ target }) => `${target}`)).toContain(`${next}`);
    [state, real] = [steps[transition].target, next];
    expect(real[symmetry.faultField] !== 0).toBe(state[symmetry.faultField] !== 0);
    if (!real[symmetry.faultField]) expect(orbitOf(symmetry, images, state)).toBe(orbitOf(symmetry, images, real));
  }
}

/** Says whether there was a symmetry to test. */
export function expectSound(model, analysis, most = 150) {
  if (!analysis?.families.length) return false;
  const [symmetry, images] = [analysis.symmetry(), permutationsOf(analysis)];
  expectAutomorphisms(model, symmetry, images, statesOf(model, most));
  for (const seed of [0, 1]) expectRunsToLift(model, symmetry, images, quotient(model, analysis), seed);
  return true;
}

/** How many states the quotient has, and how many it would have with a perfect form. */
export function countsOf(model, analysis) {
  const [symmetry, images] = [analysis.symmetry(), permutationsOf(analysis)];
  const orbits = new Set(statesOf(model).map((state) => orbitOf(symmetry, images, state))).size;
  return { states: statesOf(quotient(model, analysis).model).length, orbits };
}
