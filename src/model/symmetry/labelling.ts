// Picks a renaming for a state, so that states which differ only by a renaming mostly become the same one.
//
// A member's colour is the sum of the facts about it, and units are sorted by colour. Where facts link two members and
// colours tie, each member takes in the colours of those that it is linked to. If a tie survives that, the first in it is
// singled out, and the rest are refined again (McKay and Piperno's scheme, without its backtracking).
//
// Whatever the colours, the result is built from the families, and so is a symmetry. A bad choice costs only states.
import { IntList } from "../../graph/arrays.js";
import { finished, mixed } from "../../graph/hash-index.js";
import { Facts, MEMBERS_AT } from "./facts.js";
import { type Arrangement, type Family, membersOf, type Wiring } from "./families.js";

export class Labelling {
  /** For each member the one whose place it takes, after `settle`. */
  readonly image: Int32Array;
  readonly isMovable: Uint8Array;
  private readonly members: Int32Array;
  private readonly colours: Int32Array;
  private readonly gains: Int32Array;
  /** The facts about several members. */
  private readonly links = new IntList();
  private readonly wires: Int32Array;
  private readonly isLinked: Uint8Array;
  private readonly byColour: Int32Array;
  private readonly sorted: Arrangement[] = [];

  constructor(
    private readonly families: readonly Family[],
    edges: Wiring["edges"],
  ) {
    const { length } = edges;
    this.image = Int32Array.from(edges.keys());
    this.members = Int32Array.from(membersOf(families));
    this.byColour = this.members.slice();
    [this.colours, this.gains] = [new Int32Array(length), new Int32Array(length)];
    [this.isMovable, this.isLinked] = [new Uint8Array(length), new Uint8Array(length)];
    for (const member of this.members) this.isMovable[member] = 1;
    const wires = new Facts(this.isMovable);
    for (const from of this.members) {
      wires.begin(-1);
      for (const member of [from, ...edges[from]]) wires.mention(member);
      wires.end();
    }
    this.wires = wires.words.view();
  }

  /** Starts on another state. */
  clear(): void {
    const { members, colours } = this;
    for (let at = 0; at < members.length; at++) colours[members[at]] = 0;
    this.links.length = 0;
  }

  take(facts: Int32Array, start: number, end: number): void {
    const { colours, links } = this;
    for (let at = start; at < end; ) {
      const next = at + MEMBERS_AT + facts[at];
      if (facts[at] === 1) colours[facts[at + MEMBERS_AT]] += facts[at + 1];
      else for (; at < next; at++) links.push(facts[at]);
      at = next;
    }
  }

  /** Chooses `image`, and says whether it moves any member. */
  settle(): boolean {
    if (this.links.length > 0) this.breakTies();
    let moves = false;
    for (let at = 0; at < this.families.length; at++) moves = this.arrange(this.families[at]) || moves;
    return moves;
  }

  private breakTies(): void {
    const { colours, byColour, isLinked } = this;
    isLinked.fill(0);
    for (let count = this.sortByColour(), round = 1; count < byColour.length && round <= 2 * byColour.length; round++) {
      const before = count;
      this.refine();
      count = this.sortByColour();
      if (count > before) continue;
      const tied = this.firstLinkedTie();
      if (tied < 0) return;
      colours[tied] = finished(mixed(colours[tied], round));
      count++;
    }
  }

  private refine(): void {
    const { members, colours, gains, links, wires } = this;
    for (let at = 0; at < members.length; at++) gains[members[at]] = finished(mixed(colours[members[at]], 1));
    this.spread(links.items, links.length, 1);
    this.spread(wires, wires.length, 0);
    for (let at = 0; at < members.length; at++) colours[members[at]] = gains[members[at]];
  }

  private spread(facts: Int32Array, end: number, isLink: number): void {
    const { colours, gains, isLinked } = this;
    for (let at = 0; at < end; at += MEMBERS_AT + facts[at]) {
      const [first, count] = [at + MEMBERS_AT, facts[at]];
      let hash = facts[at + 1];
      for (let nth = 0; nth < count; nth++) hash = mixed(hash + 1, colours[facts[first + nth]]);
      for (let nth = 0; nth < count; nth++) {
        gains[facts[first + nth]] += finished(mixed(hash, nth + 1));
        isLinked[facts[first + nth]] |= isLink;
      }
    }
  }

  /** Gives the number of colours. */
  private sortByColour(): number {
    const { members, colours, byColour } = this;
    let count = 0;
    for (let at = 0; at < members.length; at++) {
      const colour = colours[members[at]];
      let to = at;
      for (; to > 0 && colours[byColour[to - 1]] > colour; to--) byColour[to] = byColour[to - 1];
      byColour[to] = members[at];
      if (to === 0 || colours[byColour[to - 1]] !== colour) count++;
    }
    return count;
  }

  /** Members that tie and are in no link may come in any order. */
  private firstLinkedTie(): number {
    const { colours, byColour, isLinked } = this;
    for (let at = 1; at < byColour.length; at++)
      if (isLinked[byColour[at]] && colours[byColour[at]] === colours[byColour[at - 1]]) return byColour[at - 1];
    return -1;
  }

  private precedes(left: Arrangement, right: Arrangement): boolean {
    const { colours } = this;
    for (let at = 0; at < left.length; at++)
      if (colours[left[at]] !== colours[right[at]]) return colours[left[at]] < colours[right[at]];
    return false;
  }

  private arrange(units: Family): boolean {
    const { sorted, image } = this;
    for (let at = 0; at < units.length; at++) {
      const unit = units[at];
      let least = unit[0];
      for (let other = 1; other < unit.length; other++) if (this.precedes(unit[other], least)) least = unit[other];
      let to = at;
      for (; to > 0 && this.precedes(least, sorted[to - 1]); to--) sorted[to] = sorted[to - 1];
      sorted[to] = least;
    }
    let moves = false;
    for (let at = 0; at < units.length; at++) {
      const [from, to] = [sorted[at], units[at][0]];
      for (let nth = 0; nth < from.length; nth++) image[from[nth]] = to[nth];
      moves ||= from !== to;
    }
    return moves;
  }
}
