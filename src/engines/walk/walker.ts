// A stint of walks on one thread. What it finds depends on its request alone, so a seed repeats a whole hunt.
import { DtgError } from "../../base/errors.js";
import type { Work } from "../../base/work.js";
import type { CheckOptions } from "../../check/options.js";
import type { Dictionary } from "../../explore/dictionary.js";
import { Random } from "../../generate/random.js";
import { finished, mixed } from "../../graph/hash-index.js";
import type { ParsedSuite } from "../../logic/suite.js";
import type { LanguageModel } from "../../model/executable.js";
import type { PursuitStatus } from "./acceptor.js";
import { type Goal, goalsOf } from "./goals.js";
import { Pursuit } from "./pursuit.js";
import { shortened, type Watcher } from "./shorten.js";
import { chance, Temperament } from "./temperament.js";
import { Trail } from "./trail.js";
import { View } from "./view.js";

/** As a stint's `aim`: all the plain targets at once, without guidance. */
export const ANY_TARGET = -1;
/** As a stint's `aim`: states with few transitions. */
export const DEADLOCK = -2;

/** The run that has come nearest to a goal so far. */
export interface Lead {
  readonly run: Int32Array;
  readonly distance: number;
}

export interface Stint {
  readonly seed: number;
  readonly number: number;
  /** A goal's place in the list, or one of the above. */
  readonly aim: number;
  /** The goals whose targets it looks out for, if it has no other aim. */
  readonly targets: readonly number[];
  readonly lead?: Lead;
  /** The run that has taken the most different actions. */
  readonly pioneer?: Lead;
}

export interface Haul {
  readonly runs: { readonly goal: number; readonly run: Int32Array }[];
  /** To a state in which the model has a finding. */
  finding?: Int32Array;
  lead?: Lead;
  walks: number;
  steps: number;
}

/** Of a stint, in looks at a transition. It is some tens of milliseconds. */
const EFFORT = 400_000;
const MOST_DICTIONARY_WORDS = 2 ** 25;
const LONGEST_WALK = 500_000;
/** The chance that a step goes to the nearest successor. */
const GREEDS = [0, 0.5, 0.9, 0.99, 1, 1];

/** A model remembers the local states that it has met, so on an endless one it must now and then be compiled anew. */
export function isBloated({ words }: Dictionary): boolean {
  return words.length > MOST_DICTIONARY_WORDS;
}

export class Walker {
  readonly goals: readonly Goal[];
  private readonly view: View;
  private readonly trail: Trail;
  private readonly temperament: Temperament;
  private distances = new Float64Array(16);
  private effort = 0;

  constructor(
    model: LanguageModel,
    suites: readonly ParsedSuite[],
    private readonly options: CheckOptions,
  ) {
    this.view = new View(model);
    this.goals = goalsOf(this.view, suites, options);
    this.trail = new Trail(this.view);
    this.temperament = new Temperament(this.trail);
  }

  *perform(stint: Stint): Work<Haul> {
    const random = new Random(finished(mixed(new Random(stint.seed).word(), stint.number)));
    const haul: Haul = { runs: [], lead: stint.lead, walks: 0, steps: 0 };
    const targets = stint.aim === ANY_TARGET ? [...stint.targets] : [];
    for (this.effort = 0; this.effort < EFFORT && !haul.finding && !(stint.aim >= 0 && haul.runs.length > 0); ) {
      try {
        yield* this.walk(stint, targets, random, haul);
      } catch (error) {
        // A run that passes a limit, as on tokens, is only one that cannot be followed.
        if (!(error instanceof DtgError) || error.code !== "limit" || error.place) throw error;
      }
      haul.walks++;
      haul.steps += this.trail.run.length;
      this.effort += 20;
    }
    return yield* this.shortenAll(haul);
  }

  private *walk({ aim, number, pioneer }: Stint, targets: number[], random: Random, haul: Haul): Work<void> {
    const { trail, temperament } = this;
    const { outgoing, run } = trail;
    const goal: Goal | undefined = this.goals[aim];
    trail.restart();
    const pursuit = goal && this.pursue(goal, random);
    const climbs = !goal || goal.target !== undefined;
    const measure = pursuit ? () => pursuit.distance() : () => this.view.transitions().count;
    const greed = aim === ANY_TARGET ? 0 : GREEDS[random.below(GREEDS.length)];
    // Most walks are short, and the longest grow with the hunt.
    const patience = 2 ** (3 + chance(random) * Math.min(15, 8 + Math.log2(1 + number) / 1.5));
    const prefix = climbs ? startOf([haul.lead, haul.lead, pioneer, undefined][random.below(4)], random) : undefined;
    let [nearest, nearestAt, waited, deadline] = [Infinity, 0, 0, (prefix?.length ?? 0) + patience];
    for (let step = 0, redrawAt = 0, variety = 0; step < LONGEST_WALK && step <= deadline; step++) {
      if (outgoing.isStopped) {
        haul.finding = run.view().slice();
        return;
      }
      const progress = pursuit?.read() ?? this.lookOut(targets, haul);
      if (progress === "found") haul.runs.push({ goal: aim, run: run.view().slice() });
      if (progress !== "going") break;
      this.effort += 4 + outgoing.count + (this.view.state.length >> 4);
      if (step % 256 === 255) yield;
      if (prefix && step < prefix.length) {
        trail.take(prefix[step]);
        continue;
      }
      const distance = aim === ANY_TARGET ? -trail.variety : measure();
      if (distance < nearest) [nearest, nearestAt, deadline] = [distance, step, step + patience];
      if (pursuit && pursuit.waited() > waited) [waited, deadline] = [pursuit.waited(), step + patience];
      if (trail.variety > variety) [variety, deadline] = [trail.variety, step + patience];
      if (step >= redrawAt) {
        temperament.draw(random);
        redrawAt = step + patience / 2 ** random.below(4);
      }
      const isGuided = greed > 0 && outgoing.count > 1 && chance(random) < greed;
      trail.take(temperament.choose(random, isGuided ? this.distancesBy(measure) : undefined));
    }
    if (climbs && isBetter(nearest, nearestAt, haul.lead, random))
      haul.lead = { run: run.view().slice(0, nearestAt), distance: nearest };
  }

  private pursue({ legs, isFair }: Goal, random: Random): Pursuit {
    const { paths, deadlock } = this.options;
    return new Pursuit(
      legs,
      this.trail,
      { isFair, isDivergent: paths === "divergent", idles: deadlock === "idle" },
      random,
    );
  }

  /** Takes those that the state meets out of `targets`. */
  private lookOut(targets: number[], haul: Haul): PursuitStatus {
    const { run, outgoing } = this.trail;
    for (let at = targets.length - 1; at >= 0; at--) {
      if (this.goals[targets[at]].target?.holds(0, 0))
        haul.runs.push({ goal: targets.splice(at, 1)[0], run: run.view().slice() });
    }
    this.effort += targets.length;
    return outgoing.count > 0 ? "going" : "lost";
  }

  private distancesBy(measure: () => number): Float64Array {
    const [{ view }, { outgoing }] = [this, this.trail];
    if (outgoing.count > this.distances.length) this.distances = new Float64Array(2 * outgoing.count);
    for (let transition = 0; transition < outgoing.count; transition++) {
      outgoing.take(transition, view.state);
      view.forget();
      this.distances[transition] = measure();
      outgoing.undo(transition, view.state);
    }
    view.forget();
    this.effort += 3 * outgoing.count;
    return this.distances;
  }

  /** Only a run that will be shown is worth it. */
  private *shortenAll(haul: Haul): Work<Haul> {
    const { trail } = this;
    const stops: Watcher = () => () =>
      trail.outgoing.isStopped ? "found" : trail.outgoing.count > 0 ? "going" : "lost";
    if (haul.finding) haul.finding = yield* shortened(trail, stops, haul.finding);
    for (const [at, { goal, run }] of haul.runs.entries()) {
      // Nothing tells what a run that has wandered may lose.
      if (!this.options.trace || this.goals[goal].legs.some(({ kind }) => kind === "wander")) continue;
      const pursues: Watcher = () => {
        const pursuit = this.pursue(this.goals[goal], new Random(0));
        return () => pursuit.read();
      };
      haul.runs[at] = { goal, run: yield* shortened(trail, pursues, run) };
    }
    return haul;
  }
}

/** The run, less some last steps, which may have led into a corner. */
function startOf(lead: Lead | undefined, random: Random): Int32Array | undefined {
  if (!lead) return undefined;
  const { run } = lead;
  return run.subarray(0, run.length + 1 - Math.floor((run.length + 1) ** chance(random)));
}

/** A lead that is only as good is taken too, unless it is much longer, so that the walks drift along a plateau. */
function isBetter(distance: number, steps: number, lead: Lead | undefined, random: Random): boolean {
  if (!lead || distance !== lead.distance) return distance < (lead?.distance ?? Infinity);
  return steps <= lead.run.length * (1 + chance(random) / 8) + 8;
}
