// Jobs that one thread hands out in phases, and that any thread may take. A phase waits only for the jobs that have been
// taken, so a thread may join late, and there may be more threads than cores. It is all shared memory, because a message
// costs as much as a job.

// The counters are a cache line apart, and count over all phases.
const POSTED = 0;
const PHASE_START = 1;
const TASK = 2;
const TAKEN = 16;
const DONE = 32;
const WORDS = 48;

/** Some 100 µs. A thread that sleeps takes about as long to wake. */
const SPINS = 10_000;

export class JobBoard {
  private readonly counters: Int32Array;

  /** With another thread's memory, this is the same board as that thread's. */
  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(4 * WORDS)) {
    this.counters = new Int32Array(memory);
  }

  /** What the jobs of this phase are to do. */
  get task(): number {
    return this.counters[TASK];
  }

  /** Starts a phase, once the last is over. Its jobs are numbered from 0, and taken in that order. */
  post(task: number, jobs: number): void {
    const { counters } = this;
    counters[TASK] = task;
    counters[PHASE_START] = counters[POSTED];
    Atomics.add(counters, POSTED, jobs);
    Atomics.notify(counters, POSTED);
  }

  /** -1 if no job is left. */
  take(): number {
    const { counters } = this;
    for (;;) {
      const ticket = Atomics.load(counters, TAKEN);
      if (ticket === Atomics.load(counters, POSTED)) return -1;
      if (Atomics.compareExchange(counters, TAKEN, ticket, ticket + 1) === ticket)
        return (ticket - counters[PHASE_START]) | 0;
    }
  }

  complete(): void {
    Atomics.add(this.counters, DONE, 1);
    if (this.isPhaseOver()) Atomics.notify(this.counters, DONE);
  }

  isPhaseOver(): boolean {
    return Atomics.load(this.counters, DONE) === Atomics.load(this.counters, POSTED);
  }

  /** May return early. */
  waitForPhase(milliseconds: number): void {
    const done = Atomics.load(this.counters, DONE);
    if (done !== this.counters[POSTED]) this.waitForChange(DONE, done, milliseconds);
  }

  waitForJobs(): void {
    this.waitForChange(POSTED, Atomics.load(this.counters, TAKEN), Infinity);
  }

  private waitForChange(counter: number, value: number, milliseconds: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.counters, counter) !== value) return;
    Atomics.wait(this.counters, counter, value, milliseconds);
  }
}
