import { availableMemory } from "../../base/limits.js";
import type { Graph } from "../../graph/graph.js";
import { actorsOf } from "../ltl/fairness.js";
import type { CheckOptions } from "../options.js";
import { DEFAULT_WORK_LIMIT } from "../passes/sweep.js";
import { type Runner, THIS_THREAD, Workspace } from "../passes/workspace.js";
import { Plan } from "../plan/plan.js";
import { Planner } from "../plan/planner.js";
import { Evaluator } from "./evaluator.js";
import { Point } from "./point.js";

/** Everything that the formulas of one check share. */
export interface Session {
  readonly graph: Graph;
  readonly planner: Planner;
  readonly evaluator: Evaluator;
  readonly initial: Point;
}

/** A session in which only fair paths count. It shares its steps and their values with the given one. */
export function withFairness(session: Session): Session {
  const { plan, rules } = session.planner;
  const actors = actorsOf(session.graph);
  return actors ? { ...session, planner: new Planner(plan, { ...rules, actors }) } : session;
}

/** Opens sessions, and takes their memory back when the caller knows that no pass is running. */
export class Sessions {
  private readonly workspaces: Workspace[] = [];

  constructor(
    private readonly runner: Runner = THIS_THREAD,
    private readonly budget?: number,
  ) {}

  open(graph: Graph, { engine, paths, workLimit = DEFAULT_WORK_LIMIT }: CheckOptions): Session {
    if (engine === "wasm") graph.parts.memory.enterWasm(graph.parts.edges);
    const workspace = new Workspace(graph, engine, workLimit);
    this.workspaces.push(workspace);
    const planner = new Planner(new Plan(), { graph, isDivergent: paths === "divergent", actors: undefined, engine });
    const budget = this.budget ?? (this.runner.width > 1 ? availableMemory() / 2 : 0);
    const evaluator = new Evaluator(planner.plan, workspace, this.runner, budget);
    return { graph, planner, evaluator, initial: new Point(planner.plan, evaluator, graph.initial) };
  }

  close(): void {
    for (const workspace of this.workspaces) workspace.dispose();
  }
}

export function withSessions<T>(use: (sessions: Sessions) => T): T {
  const sessions = new Sessions();
  try {
    return use(sessions);
  } finally {
    sessions.close();
  }
}
