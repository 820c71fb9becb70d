// Watches a search as it records states, and evaluates the open formulas on them, a window at a time.
import type { Work } from "../../base/work.js";
import { Resolver } from "../../check/bind/resolve.js";
import type { CheckOptions } from "../../check/options.js";
import type { GraphSize } from "../../check/results.js";
import type { Batch } from "../../explore/batch.js";
import type { Search } from "../../explore/search.js";
import type { StateIndex } from "../../graph/arrays.js";
import type { Question } from "../inquiry.js";
import { aimOf } from "./aims.js";
import { Ancestry } from "./ancestry.js";
import type { SearchPlan } from "./plan.js";
import { Sightings, WindowConditions } from "./sightings.js";
import { StateWindow } from "./window.js";

/**
 * A smaller model is searched to its end, so that its findings and its size come as they would with the whole graph.
 * Later windows double, since the formulas are bound anew for each.
 */
const FIRST_WINDOW = 1 << 15;
const WINDOW_GROWTH = 64;

export interface LookoutOptions extends CheckOptions {
  /** The states in the first window. For tests. */
  readonly windowSize?: number;
}

export class Lookout {
  readonly ancestry: Ancestry;
  readonly open: Map<Question, Sightings>;
  firstDeadlock: StateIndex | undefined;
  private transitions = 0;
  private deadlocks = 0;
  private window: StateWindow;
  private readonly full: StateWindow[] = [];

  constructor(
    private readonly search: Search,
    private readonly plan: SearchPlan,
    private readonly options: LookoutOptions,
  ) {
    const questions = plan.questions.filter((question) => !plan.obstacles.has(question));
    this.open = new Map(questions.map((question) => [question, new Sightings()]));
    this.ancestry = new Ancestry(search);
    this.window = new StateWindow(search, 0, plan.readsActions);
    search.onRecorded = (batch) => this.add(batch);
  }

  size(): GraphSize {
    const { transitions, deadlocks } = this;
    const states = this.search.states.count;
    const frontier = states - this.ancestry.expanded;
    return { states, transitions, deadlocks, ...(frontier > 0 && { frontier }) };
  }

  /** Evaluates the windows that are full. The search must rest meanwhile. */
  *look(): Work<void> {
    const { plan, options } = this;
    for (const window of this.full.splice(0)) {
      if (this.open.size === 0) return;
      const conditions = new WindowConditions(window.graph(plan.start.parts), window.first);
      const resolver = new Resolver(conditions.graph, plan.suites, false);
      // All are bound first, so that the fields of all are read in one pass.
      const bound = [...this.open].map(([question, seen]) => ({ seen, aim: aimOf(resolver, question, options) }));
      for (const { seen, aim } of bound) yield* seen.look(aim, conditions);
    }
  }

  closeWindow(): void {
    if (this.window.count === 0) return;
    this.full.push(this.window);
    this.window = new StateWindow(this.search, this.ancestry.expanded, this.plan.readsActions);
  }

  private add(batch: Batch): void {
    const { first, expanded, ends } = batch;
    for (let at = 0, start = 0; at < expanded; start = ends[at++]) {
      if (ends[at] > start) continue;
      this.deadlocks++;
      this.firstDeadlock ??= first + at;
    }
    this.transitions += batch.transitions;
    this.ancestry.add(batch);
    if (this.open.size === 0) return;
    const { window } = this;
    const { windowSize = FIRST_WINDOW } = this.options;
    window.add(batch);
    if (window.count >= windowSize + window.first || window.weight >= WINDOW_GROWTH * windowSize) this.closeWindow();
  }
}
