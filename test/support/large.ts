// Models that are quick to write, and that no graph can hold.

/** Each of the workers takes up its task and then finishes it, in any order: 3^count markings. */
export const workers = (count) => ({
  name: "workers.net",
  text: Array.from({ length: count }, (_, at) =>
    [`pl idle${at} (1)`, `tr start${at} idle${at} -> busy${at}`, `tr finish${at} busy${at} -> done`].join("\n"),
  ).join("\n"),
});

/** Drifters whose places are bound only by an int. One that gets to `cliff` fails an assertion. */
export const drifters = (cliff) => ({
  name: "drifters.rebeca",
  text: `reactiveclass Drifter(2) {
  statevars { int place; boolean resting; }
  Drifter() { self.move(); }
  msgsrv move() {
    place += ?(-1, 1);
    assertion(place < ${cliff});
    resting = place > 40 && ?(true, false);
    self.move() after(resting ? 9 : 1);
  }
}
main { Drifter a():(); @priority(1) Drifter b():(); @priority(2) Drifter c():(); }`,
});
