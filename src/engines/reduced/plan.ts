// Decides which searches to run. It tries the reductions on the model, which costs far less than a search.
import { listSome } from "../../base/text.js";
import { Dictionary } from "../../explore/dictionary.js";
import { printFormula } from "../../logic/printer.js";
import type { Property } from "../../logic/suite.js";
import type { Formula } from "../../logic/syntax.js";
import type { LanguageModel } from "../../model/executable.js";
import { NOTHING, type Observation, unionOf } from "../../model/reduce/observation.js";
import { type ReducedModel, reduceModel } from "../../model/reduce/reductions.js";
import { groupsOf } from "../../model/symmetry/families.js";
import type { Inquiry, Question } from "../inquiry.js";
import { conjunctsOf, type FormulaShape, shapeOf } from "./conjuncts.js";
import { glimpseOf } from "./glimpse.js";
import { Onlooker } from "./observe.js";

/** With more kinds of formula than this, trying each would cost more than it is likely to save. */
const MOST_APART = 32;
const MOST_ATTEMPTS = 100;
/** With more kinds than a few, a search of this size for each is over sooner than the planning would be. */
const FEW_KINDS = 2;
const STATES_A_KIND = 500;
/** The first steps are few in any model, so they must speak clearly. */
const MARGIN_FOR_JOINT = 1.5;

/** A question, or one conjunct of it. */
export interface Clause {
  readonly question: Question;
  readonly property: Property;
  readonly observation: Observation;
}

/** Clauses that share a search. */
export interface ClauseGroup {
  readonly clauses: readonly Clause[];
  readonly observation: Observation;
  /** What came of trying the reductions, if that was done. */
  readonly reduced?: ReducedModel;
}

export interface Trial extends ClauseGroup {
  readonly reduced: ReducedModel;
}

export function groupOf(clauses: readonly Clause[]): ClauseGroup {
  return { clauses, observation: unionOf(clauses.map(({ observation }) => observation)) };
}

function keyOf({ variables, conditions, ...others }: Observation): string {
  return JSON.stringify([[...variables].sort(), others]);
}

/** Reductions that tell the same story leave about as many states. */
function reduceAlike(left: ReducedModel, right: ReducedModel): boolean {
  const [one, other] = [left.layers, right.layers];
  return one.length === other.length && one.every(({ note }, at) => note === other[at].note);
}

export class SearchPlanner {
  /** Of the questions that were split. */
  readonly notes: string[] = [];
  private readonly onlooker: Onlooker;
  private readonly tried = new Map<string, ReducedModel>();

  constructor(
    private readonly model: LanguageModel,
    private readonly inquiry: Inquiry,
  ) {
    this.onlooker = new Onlooker(model, inquiry.suites, inquiry.options);
  }

  /** Without a question there is one group, for the findings. */
  async plan(questions: readonly Question[]): Promise<Trial[]> {
    const wholes = questions.map((question) => this.clauseOf(question, question.property));
    const count = new Set(wholes.map(({ observation }) => keyOf(observation))).size;
    if (count > FEW_KINDS) {
      const joint = await this.trialOf(wholes);
      if (glimpseOf(joint.reduced.model, STATES_A_KIND * Math.min(count, MOST_APART)).depth === Infinity)
        return [joint];
    }
    const clauses: Clause[] = [];
    for (const whole of wholes) clauses.push(...(await this.clausesOf(whole)));
    const kinds = groupsOf(clauses, ({ observation }) => keyOf(observation));
    if (kinds.length < 2 || kinds.length > MOST_APART || !(await this.canReduce()))
      return [await this.trialOf(clauses)];
    const trials: Trial[] = [];
    for (const kind of kinds) await this.join(trials, await this.trialOf(kind));
    return trials;
  }

  /** Whether one search for all would store less than these together, to judge by their first steps. */
  async seemsBetterJoint(trials: readonly Trial[]): Promise<boolean> {
    if (trials.length < 2) return false;
    const joint = await this.trialOf(trials.flatMap(({ clauses }) => clauses));
    const { states, depth } = glimpseOf(joint.reduced.model, STATES_A_KIND * FEW_KINDS);
    const apart = trials.map(({ reduced }) => glimpseOf(reduced.model, states, depth).states);
    return apart.reduce((sum, count) => sum + count) > MARGIN_FOR_JOINT * states;
  }

  /** Two groups become one where the reductions of one of them serve both. */
  private async join(trials: Trial[], trial: Trial): Promise<void> {
    for (const [at, other] of trials.entries()) {
      if (this.tried.size > MOST_ATTEMPTS) break;
      // A formula that can do with less should not wait for the whole graph.
      if ((other.reduced.layers.length === 0) !== (trial.reduced.layers.length === 0)) continue;
      const both = await this.trialOf([...other.clauses, ...trial.clauses]);
      if (!reduceAlike(both.reduced, other.reduced) && !reduceAlike(both.reduced, trial.reduced)) continue;
      trials[at] = both;
      return;
    }
    trials.push(trial);
  }

  private async canReduce(): Promise<boolean> {
    return (await this.attempt(NOTHING)).layers.length > 0;
  }

  private async trialOf(clauses: readonly Clause[]): Promise<Trial> {
    const group = groupOf(clauses);
    return { ...group, reduced: await this.attempt(group.observation) };
  }

  private async attempt(observation: Observation): Promise<ReducedModel> {
    // A language that reads the conditions itself may see in them what the key lacks.
    const key = keyOf(observation) + (this.model.interpreter ? observation.conditions.map(printFormula) : "");
    const reduced = this.tried.get(key) ?? (await reduceModel(this.model, { observation }, new Dictionary()));
    this.tried.set(key, reduced);
    return reduced;
  }

  private clauseOf(question: Question, property: Property): Clause {
    return { question, property, observation: this.onlooker.observe(property, question.suite) };
  }

  private async clausesOf(whole: Clause): Promise<Clause[]> {
    const { question } = whole;
    const { property, suite } = question;
    if (this.model.interpreter || whole.observation.actors.length < 2) return [whole];
    const conjuncts = conjunctsOf(property, suite, this.inquiry.suites, this.onlooker);
    if (conjuncts.length < 2) return [whole];
    const classes = await this.classesOf(conjuncts, whole);
    const parts = classes.map((alike) => this.partOf(question, alike));
    if (parts.length > MOST_APART) return [whole];
    for (const part of parts) {
      const reduced = await this.attempt(part.observation);
      if (reduced.layers.length === 0) return [whole];
      // Where one part needs as much as the whole, the others only add to the cost.
      if (part.observation.actors.length === whole.observation.actors.length) return [whole];
      if (parts.length > 1 && reduceAlike(reduced, await this.attempt(whole.observation))) return [whole];
    }
    const checked = parts.length < conjuncts.length ? `, of which ${parts.length} stood for all by symmetry` : "";
    this.notes.push(`${property.name} was split into ${conjuncts.length} conjuncts${checked}`);
    return parts;
  }

  /** It is named for its actors, so that a warning about it is not taken for one about the whole. */
  private partOf(question: Question, alike: readonly Formula[]): Clause {
    const parts = alike.map((tree) => this.clauseOf(question, { ...question.property, tree }));
    const name = `${question.property.name}, as to ${listSome(groupOf(parts).observation.actors, 3) || "the rest"}`;
    return { ...parts[0], property: { ...parts[0].property, name } };
  }

  /** A symmetry of the model that keeps its start and turns one conjunct into another gives both the same verdict. */
  private async classesOf(conjuncts: readonly Formula[], { question, observation }: Clause): Promise<Formula[][]> {
    const unfixed = { ...NOTHING, variables: observation.variables };
    const { layers } = await reduceModel(
      this.model,
      { observation: unfixed, only: ["slice", "symmetry"] },
      new Dictionary(),
    );
    const isSymmetry = layers.find((layer) => layer.isSymmetry)?.isSymmetry;
    const classes: { readonly shape: FormulaShape | undefined; readonly members: Formula[] }[] = [];
    for (const conjunct of conjuncts) {
      const shape = isSymmetry && shapeOf(conjunct, question.suite, this.onlooker);
      const renamingFrom = ({ actors }: FormulaShape): Map<string, string> =>
        new Map(actors.map((actor, at) => [actor, (shape as FormulaShape).actors[at]]));
      const known = classes.find(
        ({ shape: other }) => other && other.text === shape?.text && isSymmetry?.(renamingFrom(other)),
      );
      if (known) known.members.push(conjunct);
      else classes.push({ shape, members: [conjunct] });
    }
    return classes.map(({ members }) => members);
  }
}
