// Ample sets for actors: the steps of some of those that can move. choice.ts says why they are persistent, and each
// step knows whether it is invisible and descends. The choice depends only on the actors' outlooks, so it is made once
// for all the states that share those.
import type { Successors } from "../../../explore/model.js";
import { KeyTable } from "../../../graph/key-table.js";
import { type AmpleSets, DEADLOCK_IN_CONTEXT, demandsOf, mayReadDeadlock } from "../../orders/ample.js";
import type { Observation } from "../../reduce/observation.js";
import { sizeOf } from "../../types.js";
import { FACTS, LOWEST_RANK, RANK, WAIT } from "../locals.js";
import type { ActorModel } from "../model.js";
import { ActorChooser } from "./choice.js";
import { Outlooks } from "./outlooks.js";

const MOST_CHOICES_KEPT = 1 << 18;

class ActorAmpleSets implements AmpleSets {
  /** In the state at hand: each actor's rank if it is ready, and NaN if not. */
  private readonly ranks: Float64Array;
  /** The numbers of the outlooks, negative for the actors that can move. */
  private readonly key: Int32Array;
  private keys: KeyTable;
  private choices: (readonly number[] | undefined)[] = [];

  constructor(
    private readonly model: ActorModel,
    private readonly outlooks: Outlooks,
    private readonly chooser: ActorChooser,
  ) {
    const { length } = model.actors;
    this.ranks = new Float64Array(length);
    this.key = new Int32Array(length);
    this.keys = new KeyTable(length);
  }

  successors(state: Int32Array, out: Successors): void {
    const isFaulty = state[this.ranks.length] !== 0;
    const chosen = isFaulty ? undefined : this.chosenIn(state);
    if (!chosen) this.model.successors(state, out);
    else for (let at = 0; at < chosen.length; at++) this.model.move(state, chosen[at], out);
  }

  private chosenIn(state: Int32Array): readonly number[] | undefined {
    const { ranks, key } = this;
    const { locals } = this.model;
    let best = LOWEST_RANK;
    let movers = 0;
    for (let actor = 0; actor < ranks.length; actor++) {
      const facts = locals.factsWith(actor, state[actor]);
      const isReady = facts[FACTS * state[actor] + WAIT] === 0;
      const rank = facts[FACTS * state[actor] + RANK];
      ranks[actor] = isReady ? rank : Number.NaN;
      if (!isReady || rank > best) continue;
      movers = rank < best ? 1 : movers + 1;
      best = rank;
    }
    if (movers < 2) return undefined;
    const { moving, waiting } = this.outlooks;
    for (let actor = 0; actor < ranks.length; actor++)
      key[actor] =
        ranks[actor] === best ? -moving.numberOf(actor, state[actor]) : waiting.numberOf(actor, state[actor]);
    if (this.choices.length === MOST_CHOICES_KEPT) [this.keys, this.choices] = [new KeyTable(key.length), []];
    const number = this.keys.intern(key, 0);
    if (number === this.choices.length) this.choices.push(this.choose(state, best));
    return this.choices[number];
  }

  private choose(state: Int32Array, best: number): number[] | undefined {
    const { program, locals } = this.model;
    const { moving, waiting } = this.outlooks;
    const outlooks = Array.from(this.key, (number, actor) => (number < 0 ? moving : waiting).get(actor, state[actor]));
    const hasFixedRanks = program.isTimed && !locals.ranksByMessage;
    const isOutranked = program.actors.map(({ priority }) => hasFixedRanks && Math.min(priority, LOWEST_RANK) > best);
    return this.chooser.choose(outlooks, isOutranked);
  }
}

/** Or why there are none. */
export function actorAmpleSets(model: ActorModel, observation: Observation): AmpleSets | string {
  const unmet = new Map(observation.variables);
  const observed = model.program.actors.map((actor) =>
    actor.type.variables.flatMap(({ name, type, offset }) => {
      const elements = unmet.get(`${actor.name}.${name}`) ?? [];
      unmet.delete(`${actor.name}.${name}`);
      const all = (): number[] => Array.from({ length: sizeOf(type) }, (_, element) => element);
      return (elements === "all" ? all() : elements).map((element) => offset + element);
    }),
  );
  if (unmet.size > 0) return "a formula reads more than the actors' variables";
  if (observation.readsDeadlock && !mayReadDeadlock(observation, observation.variables.size > 0))
    return DEADLOCK_IN_CONTEXT;
  const outlooks = new Outlooks(model, observed);
  return new ActorAmpleSets(model, outlooks, new ActorChooser(outlooks.written, demandsOf(observation).isBranching));
}
