// Describes and renames the states of a network. In a region, a clock's rank moves with the clock.
import { Facts } from "../../symmetry/facts.js";
import type { Family } from "../../symmetry/families.js";
import { Labelling } from "../../symmetry/labelling.js";
import type { Symmetry } from "../../symmetry/quotient.js";
import { type NamingOf, Row } from "../../symmetry/row.js";
import type { Sorts } from "../../symmetry/sorts.js";
import type { NetworkModel } from "../model.js";
import type { Copies } from "./candidates.js";

/** No process is wired to another. */
export function familyOf(processes: readonly number[]): Family {
  return processes.map((process) => [[process]]);
}

export class NetworkSymmetry implements Symmetry {
  readonly names: readonly string[];
  readonly labelling: Labelling;
  readonly faultField: number;
  private readonly row: Row;
  private readonly facts: Facts;
  /** The clocks' fields alone, and each one's clock. */
  private readonly clockFields: Int32Array;
  private readonly clockAt: Int32Array;
  private readonly hasRanks: boolean;
  private readonly ranked: Int32Array;

  constructor(
    private readonly model: NetworkModel,
    groups: readonly (readonly number[])[],
    copies: readonly Copies[],
    sorts: Sorts,
    namingOf: NamingOf,
  ) {
    const { typed, layout, clocks } = model.network;
    this.names = typed.processes.map(({ name }) => name);
    this.labelling = new Labelling(
      groups.map(familyOf),
      this.names.map(() => []),
    );
    this.faultField = model.faultField;
    this.facts = new Facts(this.labelling.isMovable);
    this.hasRanks = model.abstraction.time === "regions";
    this.ranked = model.initial.slice();
    this.clockFields = Int32Array.from(clocks, ({ field }) => field);
    this.clockAt = new Int32Array(model.faultField);
    for (const [clock, field] of this.clockFields.entries()) this.clockAt[field] = clock;

    this.row = new Row(namingOf);
    const staying = new Set(typed.variables.map(({ variable }) => variable));
    for (const members of groups) {
      const own = copies.find((some) => some.members.includes(members[0]))?.own as Copies["own"];
      for (const [nth, first] of (own.get(members[0]) ?? []).entries()) {
        // A channel has no fields.
        if (first.storage !== "state") continue;
        const offsets: number[] = [];
        for (const member of members) {
          const variable = own.get(member)?.[nth] ?? first;
          offsets[member] = layout.startOf(variable);
          staying.delete(variable);
          this.row.lay(sorts.of(variable), variable.type, offsets[member], layout.startOf(first) + 1, [
            { member, offsets },
          ]);
        }
      }
    }
    for (const variable of staying) {
      const start = layout.startOf(variable);
      this.row.lay(sorts.of(variable), variable.type, start, start + 1, []);
    }
  }

  describe(state: Int32Array): void {
    const { facts } = this;
    facts.words.length = 0;
    facts.begin(0);
    this.row.describe(this.hasRanks ? this.withRanks(state) : state, facts, -1);
    this.labelling.take(facts.words.items, 0, facts.words.length);
  }

  rename(state: Int32Array, image: Int32Array, into: Int32Array): void {
    this.row.rename(state, image, into);
    // A dead variable has its first value, even if that is an id.
    this.model.forget(into);
    if (!this.hasRanks) return;
    const { firstRank } = this.model;
    for (let clock = 0; clock < this.clockFields.length; clock++)
      into[firstRank + this.imageOfClock(clock, image)] = state[firstRank + clock];
  }

  /** A query that is not observed here may still have made one clock count further than its counterpart. */
  keepsCaps(one: number, other: number): boolean {
    const image = Int32Array.from(this.names.keys()).with(one, other).with(other, one);
    const { least } = this.model.caps;
    return least.every((cap, clock) => cap === least[this.imageOfClock(clock, image)]);
  }

  private imageOfClock(clock: number, image: Int32Array): number {
    return this.clockAt[this.row.destinationOf(this.clockFields[clock], image)];
  }

  private withRanks(state: Int32Array): Int32Array {
    const { ranked, clockFields } = this;
    ranked.set(state);
    for (let clock = 0; clock < clockFields.length; clock++)
      ranked[clockFields[clock]] += state[this.model.firstRank + clock] << 20;
    return ranked;
  }
}
