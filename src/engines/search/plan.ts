// Whether a search can stand in for a model's whole graph, to judge by the formulas as they bind to the initial state.
import { runNow } from "../../base/work.js";
import { Resolver } from "../../check/bind/resolve.js";
import { Exactness } from "../../check/exact.js";
import { inInitialStates } from "../../check/initial-states.js";
import { withSessions } from "../../check/run/session.js";
import { graphAlong } from "../../explore/along.js";
import { Graph } from "../../graph/graph.js";
import { numberedNames } from "../../graph/names.js";
import type { ParsedSuite } from "../../logic/suite.js";
import { type LanguageModel, originOf } from "../../model/executable.js";
import type { Inquiry, Question } from "../inquiry.js";
import { type Aim, aimOf, obstacleTo } from "./aims.js";

export class SearchPlan {
  /** The graph of the initial state alone. */
  readonly start: Graph;
  /** Why each of these cannot be answered. */
  readonly obstacles = new Map<Question, string>();
  /** Whether a condition of the others asks about actions. */
  readsActions = false;
  private readonly aims: Aim[] = [];

  /** `suites` have the definitions that the questions may use. */
  constructor(
    private readonly inquiry: Inquiry,
    private readonly model: LanguageModel,
    readonly suites: readonly ParsedSuite[],
    readonly questions: readonly Question[],
  ) {
    const { options } = inquiry;
    this.start = runNow(graphAlong(model, [], "all", originOf(model, []))).graph;
    for (const question of questions) {
      let readsActions = false;
      const graph = new Graph({
        ...this.start.parts,
        actions() {
          readsActions = true;
          return { names: numberedNames(0), ids: new Int32Array(0) };
        },
      });
      const aim = aimOf(new Resolver(graph, suites, false), question, options);
      const obstacle = obstacleTo(aim, graph, options);
      if (obstacle) this.obstacles.set(question, obstacle);
      this.readsActions ||= readsActions && !obstacle;
      this.aims.push(aim);
    }
  }

  /** Whether a condition may ask what a state can do after a wait, as `deadlock` does of timed automata. */
  get followsWaits(): boolean {
    return this.readsActions && this.model.interpreter !== undefined;
  }

  /** Whether it does all that the graph would, and as fast. A second opinion on regions needs that graph. */
  replacesGraph(): boolean {
    const { inquiry, model, start } = this;
    if (this.obstacles.size > 0 || this.followsWaits || inquiry.mayHideFindings()) return false;
    const exactness = model.denseTime && new Exactness(start, model.denseTime, inquiry.options);
    if (!exactness) return true;
    return withSessions((sessions) => {
      const session = sessions.open(start, {});
      return this.aims.every((aim) => {
        const bound = { ...aim, session, form: aim.measure ? aim.form : inInitialStates(start, aim.form) };
        return exactness.isExact(bound, { verdict: "holds", value: 0 });
      });
    });
  }
}
