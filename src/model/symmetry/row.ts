// Values side by side, such as an actor's variables, and what a renaming does to them. A value that names a member
// becomes the name of its image. A value that is kept for a member, as in an array by id, moves to its image's place.
import { mixed } from "../../graph/hash-index.js";
import { countOf, sizeOf, type Type } from "../types.js";
import type { Facts } from "./facts.js";
import { ELEMENT, INDEX, type Sort } from "./sorts.js";

/** The values that stand for members: references, or the ids of one sort. All other values stay as they are. */
export class Naming {
  private readonly members: ReadonlyMap<number, number>;
  /** By member. */
  readonly values: number[] = [];

  constructor(readonly named: readonly (readonly [member: number, value: number])[]) {
    this.members = new Map(named.map(([member, value]) => [value, member]));
    for (const [member, value] of named) this.values[member] = value;
  }

  /** -1 if it names none. */
  memberOf(value: number): number {
    return this.members.get(value) ?? -1;
  }

  renamed(value: number, image: ArrayLike<number>): number {
    const member = this.memberOf(value);
    return member < 0 ? value : this.values[image[member]];
  }
}

/** Says that a value is kept for `member`. It moves by the difference of two `offsets`, which are by member. */
export interface Key {
  readonly member: number;
  readonly offsets: readonly number[];
}

interface Slot {
  readonly at: number;
  /** The same for all the slots that a value may move to. */
  readonly role: number;
  readonly naming: Naming | undefined;
  readonly keys: readonly Key[];
}

export type NamingOf = (sort: Sort, type: Type) => Naming | undefined;

export class Row {
  private readonly staying: Slot[] = [];
  private readonly moving: Slot[] = [];
  private readonly keysAt: (readonly Key[])[] = [];

  constructor(private readonly namingOf: NamingOf) {}

  /** For values that lie one after another. */
  static of(parts: readonly { readonly sort: Sort; readonly type: Type }[], namingOf: NamingOf): Row {
    const row = new Row(namingOf);
    let at = 0;
    for (const { sort, type } of parts) {
      row.lay(sort, type, at, at + 1, []);
      at += sizeOf(type);
    }
    return row;
  }

  lay(sort: Sort, type: Type, at: number, role: number, keys: readonly Key[]): void {
    if (type.kind === "struct") {
      for (const [nth, field] of type.fields.entries())
        this.lay(sort.part(nth), field.type, at + field.offset, mixed(role, ~nth), keys);
    } else if (type.kind === "array") {
      const stride = sizeOf(type.element);
      const naming = this.namingOf(sort.part(INDEX), type.indices);
      const offsets = naming?.values.map((value) => value * stride) ?? [];
      for (let nth = 0; nth < countOf(type.indices); nth++) {
        const member = naming?.memberOf(type.indices.least + nth) ?? -1;
        const [inner, within] = member < 0 ? [mixed(role, ~nth), keys] : [role, [...keys, { member, offsets }]];
        this.lay(sort.part(ELEMENT), type.element, at + nth * stride, inner, within);
      }
    } else {
      this.keysAt[at] = keys;
      (keys.length > 0 ? this.moving : this.staying).push({ at, role, naming: this.namingOf(sort, type), keys });
    }
  }

  /** Adds the values that stay in place to the fact at hand and ends it. Each of the others is a fact about `owner`. */
  describe(values: ArrayLike<number>, facts: Facts, owner: number): void {
    const { staying, moving } = this;
    for (let nth = 0; nth < staying.length; nth++) tell(staying[nth], values, facts);
    const seed = facts.end();
    for (let nth = 0; nth < moving.length; nth++) {
      const slot = moving[nth];
      facts.begin(seed + slot.role);
      if (owner >= 0) facts.mention(owner);
      for (let key = 0; key < slot.keys.length; key++) facts.mention(slot.keys[key].member);
      tell(slot, values, facts);
      facts.end();
    }
  }

  rename<Values extends Int32Array | number[]>(values: ArrayLike<number>, image: Int32Array, into: Values): Values {
    const { staying, moving } = this;
    for (let nth = 0; nth < staying.length; nth++) {
      const { at, naming } = staying[nth];
      into[at] = naming ? naming.renamed(values[at], image) : values[at];
    }
    for (let nth = 0; nth < moving.length; nth++) {
      const { at, naming, keys } = moving[nth];
      into[at + shiftOf(keys, image)] = naming ? naming.renamed(values[at], image) : values[at];
    }
    return into;
  }

  destinationOf(at: number, image: Int32Array): number {
    return at + shiftOf(this.keysAt[at] ?? [], image);
  }
}

function shiftOf(keys: readonly Key[], image: Int32Array): number {
  let shift = 0;
  for (let at = 0; at < keys.length; at++) {
    const { member, offsets } = keys[at];
    shift += offsets[image[member]] - offsets[member];
  }
  return shift;
}

function tell({ at, naming }: Slot, values: ArrayLike<number>, facts: Facts): void {
  const member = naming ? naming.memberOf(values[at]) : -1;
  if (member < 0) facts.add(values[at]);
  else facts.mention(member);
}
