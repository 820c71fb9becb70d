// The threads that work on one pass. The first to arrive leads: it runs the pass, and shares out each large round as
// one task for each lane. Any thread may take any lane's task, so the pass never waits for a thread that is late or
// never comes.

export const MOST_LANES = 4;

// Places on the job's board.
const ARRIVED = 1;
/** Counts the shared rounds, and is OVER after the last. */
const ROUND = 2;
const KIND = 3;
const LANES_DONE = 4;
/** For each lane, the last round in which it was taken. */
const TAKEN = 5;
const OVER = -1;

/** Most waits are over sooner than a thread is put to sleep and woken. */
const SPINS = 20_000;

export type Share = (kind: number) => void;

export class Team {
  private round = 0;

  constructor(
    private readonly board: Int32Array,
    private readonly lanes: number,
    private readonly runLane: (lane: number, kind: number) => void,
  ) {}

  /** Every thread calls this, and `lead` runs on one. Its `share` returns once all lanes have done a round. */
  work(lead: (share: Share) => void): void {
    const member = this.lanes === 1 ? 0 : Atomics.add(this.board, ARRIVED, 1);
    if (this.lanes === 1) lead((kind) => this.runLane(0, kind));
    else if (member > 0) this.help(member);
    else this.leadOthers(lead);
  }

  private leadOthers(lead: (share: Share) => void): void {
    try {
      lead((kind) => this.share(kind));
    } finally {
      this.announce(OVER);
    }
  }

  private share(kind: number): void {
    Atomics.store(this.board, KIND, kind);
    Atomics.store(this.board, LANES_DONE, 0);
    this.announce(this.round + 1);
    this.takeLanes(0);
    for (let done = 0; done < this.lanes; ) done = this.changed(LANES_DONE, done);
  }

  private help(member: number): void {
    for (this.round = this.changed(ROUND, 0); this.round !== OVER; this.round = this.changed(ROUND, this.round)) {
      this.takeLanes(member);
    }
  }

  private announce(round: number): void {
    this.round = round;
    Atomics.store(this.board, ROUND, round);
    Atomics.notify(this.board, ROUND);
  }

  /** A thread starts with its own lane, whose data is in its cache. */
  private takeLanes(member: number): void {
    const { board, lanes, round } = this;
    for (let turn = 0; turn < lanes; turn++) {
      const lane = (member + turn) % lanes;
      if (Atomics.compareExchange(board, TAKEN + lane, round - 1, round) !== round - 1) continue;
      this.runLane(lane, Atomics.load(board, KIND));
      Atomics.add(board, LANES_DONE, 1);
      Atomics.notify(board, LANES_DONE);
    }
  }

  /** Waits for a place on the board to hold another value, and returns that. */
  private changed(place: number, value: number): number {
    for (let spins = 0; ; spins++) {
      const seen = Atomics.load(this.board, place);
      if (seen !== value) return seen;
      if (spins >= SPINS) Atomics.wait(this.board, place, value);
    }
  }
}
