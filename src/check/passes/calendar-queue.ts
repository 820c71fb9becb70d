import { MinPriorityQueue } from "@datastructures-js/priority-queue";
import { DtgError } from "../../base/errors.js";
import { formatCount } from "../../base/text.js";
import { IntList, sameInts } from "../../graph/arrays.js";

const MOST_TIMES = 2_000_000;

/** Integers filed under future times, so that a sweep can jump over the stretches in which nothing happens. */
export class CalendarQueue {
  /** How many integers wait. */
  size = 0;
  /** How many times have ever been entered. */
  timesEntered = 0;
  private readonly times = new MinPriorityQueue<number>();
  private readonly lists = new Map<number, IntList>();
  private readonly spare: IntList[] = [];

  get next(): number {
    return this.times.front() ?? Infinity;
  }

  add(time: number, item: number): void {
    (this.lists.get(time) ?? this.enter(time)).push(item);
    this.size++;
  }

  /** Removes what is due at `time`. The result is valid until the next `add`. */
  take(time: number): Int32Array {
    const list = this.lists.get(time);
    if (!list) return new Int32Array(0);
    this.times.pop();
    this.lists.delete(time);
    this.size -= list.length;
    const items = list.view();
    list.length = 0;
    if (this.spare.length < 64) this.spare.push(list);
    return items;
  }

  /** A copy of the contents, by their distance from `now`. */
  snapshot(now: number): Map<number, Int32Array> {
    return new Map([...this.lists].map(([time, list]) => [time - now, list.view().slice()]));
  }

  matches(snapshot: ReadonlyMap<number, Int32Array>, now: number): boolean {
    if (snapshot.size !== this.lists.size) return false;
    for (const [distance, items] of snapshot) {
      const list = this.lists.get(now + distance);
      if (!list || !sameInts(list.view(), items)) return false;
    }
    return true;
  }

  private enter(time: number): IntList {
    if (this.lists.size === MOST_TIMES) {
      throw new DtgError(
        "limit",
        `an exact time bound has more than ${formatCount(MOST_TIMES)} times pending at once`,
        {
          remedy: "use a smaller bound, a coarser unit of time, or <= or >= in place of = and [a,b]",
        },
      );
    }
    const list = this.spare.pop() ?? new IntList();
    this.lists.set(time, list);
    this.times.push(time);
    this.timesEntered++;
    return list;
  }
}
