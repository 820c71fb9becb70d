// A state, told without the names of the members that may move. A fact is a hash and the members that it is about, in
// order. Renaming a state renames the members in its facts, and changes nothing else.
import { IntList } from "../../graph/arrays.js";
import { finished, mixed } from "../../graph/hash-index.js";

/** Where the members start in a fact, after their count and the hash. */
export const MEMBERS_AT = 2;

export class Facts {
  readonly words = new IntList();
  private start = 0;
  private hash = 0;

  constructor(private readonly isMovable: Uint8Array) {}

  begin(seed: number): void {
    this.start = this.words.length;
    this.hash = mixed(1, seed);
    this.words.push(0);
    this.words.push(0);
  }

  add(value: number): void {
    this.hash = mixed(this.hash + 1, (value | 0) === value ? value : ~(value * 4099));
  }

  mention(member: number): void {
    const { words } = this;
    if (this.isMovable[member] !== 1) {
      this.add(member);
      return;
    }
    const first = this.start + MEMBERS_AT;
    let at = first;
    while (at < words.length && words.items[at] !== member) at++;
    if (at === words.length) words.push(member);
    this.add(0x5bd1e995 + at - first);
  }

  /** Gives the hash. A fact about no member is dropped. */
  end(): number {
    const { words, start } = this;
    const hash = finished(this.hash);
    words.items[start] = words.length - start - MEMBERS_AT;
    words.items[start + 1] = hash;
    if (words.items[start] === 0) words.length = start;
    return hash;
  }
}
