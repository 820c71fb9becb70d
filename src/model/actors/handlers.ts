// Who sends to whom, and who sets whom going within one instant. `Handlers` learns it from the steps that a search takes,
// and not from the code, so a computed delay, a `sender` or an actor in a variable counts for just what it has been.

/** One actor's server, from its start or from one of its delays. */
export interface Handler {
  readonly actor: number;
  /** Of its message in the queue. None if it resumes after a delay, for which nothing arrives. */
  readonly priority: number | undefined;
  /** The most messages that one run has sent to each actor, itself included, whenever they arrive. */
  readonly sends: Map<number, number>;
  /** The most runs of each handler that one run has made due at once. */
  readonly starts: Map<Handler, number>;
}

/** All that some runs of handlers, and the runs that they start, can do before time passes. */
export interface Reach {
  /** The most messages to each actor, possibly Infinity. */
  readonly messages: ReadonlyMap<number, number>;
  /** For each actor that may get a message which is due at once, the best priority of one. */
  readonly due: ReadonlyMap<number, number>;
}

export function addTo<Key>(counts: Map<Key, number>, key: Key, count: number): number {
  const sum = (counts.get(key) ?? 0) + count;
  counts.set(key, sum);
  return sum;
}

export function tally<Key>(keys: Iterable<Key>): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) addTo(counts, key, 1);
  return counts;
}

/** Makes each of `most` at least its count. Returns whether any has grown. */
export function raise<Key>(most: Map<Key, number>, counts: ReadonlyMap<Key, number>): boolean {
  let hasGrown = false;
  for (const [key, count] of counts) {
    if (count <= (most.get(key) ?? 0)) continue;
    most.set(key, count);
    hasGrown = true;
  }
  return hasGrown;
}

/** How often each handler can run. Kahn's topological order misses just those on or after a cycle, which have no bound. */
function mostRuns(pending: readonly Handler[], mayRun: (handler: Handler) => boolean): Map<Handler, number> {
  const runs = tally(pending);
  const starters = new Map<Handler, number>();
  for (const handler of runs.keys()) {
    for (const started of handler.starts.keys()) {
      if (!mayRun(started)) continue;
      addTo(runs, started, 0);
      addTo(starters, started, 1);
    }
  }
  const ordered = [...runs.keys()].filter((handler) => !starters.has(handler));
  for (const handler of ordered) {
    for (const [started, count] of handler.starts) {
      if (!mayRun(started)) continue;
      addTo(runs, started, count * (runs.get(handler) as number));
      if (addTo(starters, started, -1) === 0) ordered.push(started);
    }
  }
  for (const [handler, left] of starters) if (left > 0) runs.set(handler, Infinity);
  return runs;
}

/** A handler that may not run still gets its message. */
export function reachOf(pending: readonly Handler[], mayRun = (_: Handler): boolean => true): Reach {
  const [messages, due] = [new Map<number, number>(), new Map<number, number>()];
  for (const [{ sends, starts }, runs] of mostRuns(pending, mayRun)) {
    for (const [receiver, count] of sends) addTo(messages, receiver, count * runs);
    for (const { actor, priority } of starts.keys())
      if (priority !== undefined) due.set(actor, Math.min(priority, due.get(actor) ?? Infinity));
  }
  return { messages, due };
}

export class Handlers {
  /** Grows whenever something new is learnt. */
  revision = 0;
  private readonly byName = new Map<string, Handler>();

  /** `pc` is the number of a delay, or 0. */
  of(actor: number, selector: number, pc: number, priority: number): Handler {
    const name = `${actor} ${selector} ${pc}`;
    const handler = this.byName.get(name) ?? {
      actor,
      priority: pc === 0 ? priority : undefined,
      sends: new Map(),
      starts: new Map(),
    };
    this.byName.set(name, handler);
    return handler;
  }

  /** Takes in what one run has done. */
  learn(handler: Handler, receivers: readonly number[], started: readonly Handler[]): void {
    if (raise(handler.sends, tally(receivers))) this.revision++;
    if (raise(handler.starts, tally(started))) this.revision++;
  }
}
