// A system of actors as a model to explore. A state has a field for each actor, the number of its local state, and a last
// one for the fault that led to it.

import { type Diagnostic, distinct } from "../../base/diagnostic.js";
import type { Dictionary } from "../../explore/dictionary.js";
import type { ModelVariable, Reduction, Successors } from "../../explore/model.js";
import { type ConstantValue, type LanguageDefinition, timerDefinition } from "../../graph/variables.js";
import type { ActorSystem } from "../actor-system.js";
import type { LanguageModel } from "../executable.js";
import type { ModelFault } from "../fault.js";
import { leavesOf, shapeOf, valueTypeOf } from "../types.js";
import { FACTS, LOWEST_RANK, Locals, NEVER, RANK, WAIT } from "./locals.js";
import { PersistentSets } from "./persistent-sets.js";
import { type Program, programOf } from "./program.js";

/** An array is there as its elements. */
function constantsOf({ constants }: ActorSystem): Map<string, ConstantValue> {
  const singles = [...constants].flatMap(([name, constant]) => {
    const values = constant.kind === "table" ? constant.values : [constant.value];
    const type = valueTypeOf(constant.type) as ConstantValue["type"];
    return leavesOf(constant.type, name).map(({ path }, at): [string, ConstantValue] => [
      path,
      { type, value: values[at] },
    ]);
  });
  return new Map(singles);
}

export class ActorModel implements LanguageModel {
  readonly initial: Int32Array;
  readonly actors: readonly string[];
  readonly constants: ReadonlyMap<string, ConstantValue>;
  readonly variables = new Map<string, ModelVariable>();
  readonly definitions = new Map<string, LanguageDefinition>();
  readonly hasMaximalProgress = true;
  readonly program: Program;
  readonly locals: Locals;
  /** The actors that can move in the state at hand. */
  private readonly movers: Int32Array;
  /** The local states of the receivers in the successor at hand. */
  private readonly receivers: Int32Array;
  private readonly ambiguities: number;
  private ambiguitiesShared = 0;

  constructor(
    readonly system: ActorSystem,
    readonly allowDeadlock: boolean,
    private readonly dictionary: Dictionary,
  ) {
    const program = programOf(system);
    this.program = program;
    const { actors } = program;
    this.ambiguities = dictionary.kind();
    const locals = new Locals(program, dictionary, () => this.shareAmbiguities());
    this.locals = locals;
    this.actors = actors.map(({ name }) => name);
    this.constants = constantsOf(system);
    this.movers = new Int32Array(actors.length);
    this.receivers = new Int32Array(actors.length);
    const start = locals.stepper.start();
    this.initial = Int32Array.from([
      ...start.locals.map((local) => locals.intern(local)),
      locals.faultNumber(start.fault),
    ]);
    for (const [index, actor] of actors.entries()) {
      for (const { name, type, offset } of actor.type.variables) {
        if (actor.type.timers.includes(offset))
          this.definitions.set(timerDefinition(`${actor.name}.${name}`), { formula: "true" });
        this.variables.set(`${actor.name}.${name}`, {
          type: valueTypeOf(type),
          shape: shapeOf(type),
          fields: [index],
          reader: (states) => {
            const localOf = states.column(index);
            return (state, element) => locals.variable(index, localOf(state), offset + element);
          },
        });
      }
    }
  }

  /** Of the actors that can move now, those of the best priority do. If none can, time passes until one can. */
  successors(state: Int32Array, out: Successors): void {
    const { locals, movers } = this;
    const actors = movers.length;
    if (state[actors] !== 0) {
      out.stop();
      return;
    }
    let ready = 0;
    // Without a branch, since which actors are ready cannot be predicted.
    for (let actor = 0; actor < actors; actor++) {
      movers[ready] = actor;
      ready += Math.clz32(locals.factsWith(actor, state[actor])[FACTS * state[actor] + WAIT]) >> 5;
    }
    if (ready === 0) this.passTime(state, out);
    const count = ready > 1 ? this.keepBestMovers(state, ready) : ready;
    for (let mover = 0; mover < count; mover++) this.move(state, movers[mover], out);
  }

  reduction(): Reduction {
    return new PersistentSets(this.program, this.locals, {
      all: (state, out) => this.successors(state, out),
      ofActor: (state, actor, out) => this.move(state, actor, out),
    });
  }

  actionName(action: number): string {
    return this.locals.actionName(action);
  }

  faultAt(state: Int32Array): ModelFault {
    const fault = state[this.actors.length];
    if (fault !== 0) return this.locals.faults.at(fault);
    return { kind: "deadlock", message: "a deadlock: no actor has a message left", place: undefined };
  }

  adviceAtLimit(): string {
    return [this.locals.largest(), this.adviceOnTime()].filter(Boolean).join("; ");
  }

  private adviceOnTime(): string {
    const reader = this.program.actors.find(({ type }) => type.clockHorizon === Infinity);
    if (reader) return `${reader.type.name} reads now, which makes the time part of its state`;
    const owner = this.program.actors.find(({ type }) => type.timers.length > 0);
    return owner ? `${owner.type.name} has a timer, which grows for ever unless it is stopped or started again` : "";
  }

  warnings(): Diagnostic[] {
    const { dictionary, system } = this;
    this.shareAmbiguities();
    const raised = Array.from(
      { length: dictionary.countOf(this.ambiguities) },
      (_, at) => dictionary.read(this.ambiguities, at)[0],
    );
    // Each class has its own copy of a routine that it inherits.
    return [
      ...system.warnings,
      ...distinct(raised.sort((left, right) => left - right).map((at) => system.ambiguities[at])),
    ];
  }

  /** Returns how many of the `ready` movers are left. */
  private keepBestMovers(state: Int32Array, ready: number): number {
    const { locals, movers } = this;
    let best = LOWEST_RANK;
    let count = 0;
    for (let at = 0; at < ready; at++) {
      const actor = movers[at];
      const rank = locals.factsWith(actor, state[actor])[FACTS * state[actor] + RANK];
      if (rank < best) count = 0;
      if (rank > best) continue;
      best = rank;
      movers[count++] = actor;
    }
    return count;
  }

  private passTime(state: Int32Array, out: Successors): void {
    const { locals } = this;
    const actors = this.movers.length;
    let soonest = NEVER;
    for (let actor = 0; actor < actors; actor++) {
      const wait = locals.factsWith(actor, state[actor])[FACTS * state[actor] + WAIT];
      // Without its sign, NEVER is the greatest.
      if (wait >>> 0 < soonest >>> 0) soonest = wait;
    }
    if (soonest === NEVER) {
      if (!this.allowDeadlock) out.stop();
      return;
    }
    for (let actor = 0; actor < actors; actor++) {
      const later = locals.shift(actor, state[actor], soonest);
      if (later !== state[actor]) out.set(actor, later);
    }
    out.emit(soonest, soonest, -1);
  }

  private shareAmbiguities(): void {
    const { raisedAmbiguities } = this.program.tables;
    if (raisedAmbiguities.size === this.ambiguitiesShared) return;
    this.ambiguitiesShared = raisedAmbiguities.size;
    for (const ambiguity of raisedAmbiguities) this.dictionary.intern(this.ambiguities, [ambiguity]);
  }

  /** The steps of one actor that can move. */
  move(state: Int32Array, actor: number, out: Successors): void {
    const { locals, receivers } = this;
    let at = locals.movesOf(actor, state[actor]);
    const moves = locals.moves.items;
    for (let outcomes = moves[at++]; outcomes > 0; outcomes--) {
      const action = moves[at++];
      out.set(actor, moves[at++]);
      let fault = moves[at++];
      const end = at + 1 + 3 * moves[at++];
      for (let send = at; send < end; send += 3) receivers[moves[send]] = state[moves[send]];
      for (; at < end; at += 3) {
        const receiver = moves[at];
        const delivered = locals.deliver(receiver, receivers[receiver], moves[at + 1], moves[at + 2]);
        if (delivered < 0) {
          fault ||= ~delivered;
          continue;
        }
        receivers[receiver] = delivered;
        out.set(receiver, delivered);
      }
      if (fault !== 0) out.set(receivers.length, fault);
      out.emit(0, 0, action);
    }
  }
}
