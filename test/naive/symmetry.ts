// Symmetry by brute force: every permutation that the families allow, tried on every state.

/** Each as its duration and its target, or undefined if the search stops here. */
export function stepsOf(model, state) {
  let [next, stops] = [state.slice(), false];
  const steps = [];
  model.successors(state, {
    set: (field, value) => next.fill(value, field, field + 1),
    setAll: (all) => next.set(all),
    emit(min, max) {
      steps.push({ min, max, target: next });
      next = state.slice();
    },
    label() {},
    stop() {
      stops = true;
    },
  });
  return stops ? undefined : steps;
}

/** The first `most` by breadth, also past faults. */
export function statesOf(model, most = Infinity) {
  const states = new Map([[`${model.initial}`, model.initial]]);
  for (const state of states.values()) {
    for (const { target } of stepsOf(model, state) ?? []) if (states.size < most) states.set(`${target}`, target);
  }
  return [...states.values()];
}

function orderingsOf(units) {
  if (units.length === 0) return [[]];
  return units.flatMap((unit, at) =>
    unit.flatMap((members) => orderingsOf(units.toSpliced(at, 1)).map((rest) => [...members, ...rest])),
  );
}

export function permutationsOf({ names, families }) {
  let images = [Int32Array.from(names.keys())];
  for (const units of families) {
    const places = units.flatMap(([first]) => first);
    images = images.flatMap((image) =>
      orderingsOf(units).map((members) => image.map((to, from) => places[members.indexOf(from)] ?? to)),
    );
  }
  return images;
}

export function renamed(symmetry, state, image) {
  const into = state.slice();
  symmetry.rename(state, image, into);
  return into;
}

/** The least of all its renamings, as text. */
export function orbitOf(symmetry, images, state) {
  return images.map((image) => `${renamed(symmetry, state, image)}`).sort()[0];
}
