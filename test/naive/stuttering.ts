// Whole state spaces as plain data, and what it means for two of them to differ only in steps that nobody sees.

function transitionsFrom(successors, state) {
  const found = { steps: [], isStopped: false };
  let next = state.slice();
  successors(state, {
    set: (field, value) => next.fill(value, field, field + 1),
    setAll: (all) => next.set(all),
    emit(min) {
      found.steps.push({ next, time: min });
      next = state.slice();
    },
    stop: () => Object.assign(found, { isStopped: true }),
  });
  return found;
}

/** It goes on past findings. A step's label is empty if it takes no time and `view` stays. Undefined past `most` states. */
export function stateSpace(model, successors, view, most) {
  const [fields, numbers] = [[model.initial], new Map([[String(model.initial), 0]])];
  const states = [];
  for (const state of fields) {
    if (fields.length > most) return undefined;
    const { steps, isStopped } = transitionsFrom(successors, state);
    const before = view(state);
    const exits = steps.map(({ next, time }) => {
      const [key, after] = [String(next), view(next)];
      if (!numbers.has(key)) numbers.set(key, fields.push(next) - 1);
      const label = time > 0 || after !== before ? `${time} ${after}` : "";
      return { to: numbers.get(key), label };
    });
    states.push({ key: String(state), exits, finding: isStopped ? JSON.stringify(model.faultAt(state)) : undefined });
  }
  return states;
}

/** All that unseen steps lead to, within `mayEnter`. */
function closure(states, from, mayEnter = (_) => true) {
  const reached = new Set(from);
  for (const state of reached)
    for (const { to, label } of states[state].exits) if (!label && mayEnter(to)) reached.add(to);
  return [...reached].sort((left, right) => left - right);
}

/** The states from which unseen steps can go on for ever. */
function spinning(states, mayTake = (_from, _to) => true) {
  const left = new Set(states.keys());
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    for (const state of [...left].reverse())
      if (!states[state].exits.some(({ to, label }) => !label && left.has(to) && mayTake(state, to)))
        left.delete(state);
  }
  return left;
}

/** Whether the same labels come in the same orders, and with `endings`, lead to the same deadlocks and unseen cycles. */
export function haveSameTraces(spaces, endings) {
  const spins = spaces.map((states) => spinning(states));
  const pending = [spaces.map((states) => closure(states, [0]))];
  const seen = new Set();
  for (const sets of pending) {
    const exits = sets.map((set, side) => set.flatMap((state) => spaces[side][state].exits));
    const ends = sets.map((set, side) => [
      set.some((state) => spins[side].has(state)),
      set.some((state) => spaces[side][state].exits.length === 0),
    ]);
    if (endings && String(ends[0]) !== String(ends[1])) return false;
    for (const label of new Set(exits.flat().flatMap((exit) => exit.label || []))) {
      const targets = exits.map((some) => some.filter((exit) => exit.label === label).map(({ to }) => to));
      if (targets.some(({ length }) => length === 0)) return false;
      const next = targets.map((some, side) => closure(spaces[side], some));
      if (!seen.has(next.join("|"))) pending.push(next);
      seen.add(next.join("|"));
    }
  }
  return true;
}

/** Branching bisimilarity of the initial states, which also tells an unseen cycle from none. */
export function areBisimilar([left, right]) {
  const shifted = right.map(({ exits }) => ({
    exits: exits.map(({ to, label }) => ({ to: to + left.length, label })),
  }));
  const states = [...left, ...shifted];
  let blocks = states.map(() => 0);
  for (let count = 1; ; ) {
    const spins = spinning(states, (from, to) => blocks[from] === blocks[to]);
    const numbers = new Map();
    blocks = blocks.map((block, state) => {
      const inert = closure(states, [state], (to) => blocks[to] === block);
      const moves = inert
        .flatMap((some) => states[some].exits)
        .flatMap(({ to, label }) => (label || blocks[to] !== block ? `${label}>${blocks[to]}` : []));
      const mayEnd = inert.some((some) => states[some].exits.length === 0);
      const signature = [block, spins.has(state), mayEnd, ...[...new Set(moves)].sort()].join();
      if (!numbers.has(signature)) numbers.set(signature, numbers.size);
      return numbers.get(signature);
    });
    if (numbers.size === count) return blocks[0] === blocks[left.length];
    count = numbers.size;
  }
}
