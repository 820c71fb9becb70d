import { type Diagnostic, diagnostic, distinct } from "../base/diagnostic.js";
import { concerning, DtgError } from "../base/errors.js";
import { plural, quote } from "../base/text.js";
import { lazy, type Work } from "../base/work.js";
import { nextMember } from "../graph/bits.js";
import { conventionsOf } from "../graph/conventions.js";
import { withIdleLoops } from "../graph/derive.js";
import type { Dtg } from "../graph/dtg.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { type Formulas, suitesOf } from "../logic/parse.js";
import type { Property } from "../logic/suite.js";
import { folding } from "../reduce/fold.js";
import type { Measure } from "./bind/measure.js";
import type { NormalForm } from "./bind/normal-form.js";
import { Resolver } from "./bind/resolve.js";
import { inInitialStates } from "./initial-states.js";
import { type CheckOptions, validateOptions } from "./options.js";
import { type Session, type Sessions, withFairness } from "./run/session.js";

export interface BoundProperty {
  readonly property: Property;
  /** Of an extremum, its condition. */
  readonly form: NormalForm;
  readonly measure?: Measure;
  /** The common one, unless the property brings fairness of its own. */
  readonly session: Session;
}

export interface Prepared {
  /** Folded if that was asked for. The session's graph also has loops where it idles, and on its frontier. */
  readonly graph: Graph;
  readonly session: Session;
  readonly forms: readonly BoundProperty[];
  readonly warnings: Diagnostic[];
}

interface Deadlocks {
  readonly count: number;
  /** The name of the first, unless that and the count say little about the model. */
  readonly first?: string;
}

function deadlocksOf(graph: Graph): Deadlocks {
  const count = graph.deadlockCount;
  if (count === 0 || graph.parts.origin.isReduced) return { count };
  return { count, first: graph.stateName(nextMember(graph.deadlocks, 0)) };
}

/** `deadlocks` are given if the graph stands for a larger one. */
export function deadlockWarnings(
  graph: Graph,
  { deadlock = "end", paths }: CheckOptions,
  { count, first }: Deadlocks = deadlocksOf(graph),
): Diagnostic[] {
  if (count === 0) return [];
  const found =
    first === undefined
      ? "the model can reach a deadlock"
      : `the graph has ${plural(count, "deadlock")} (${count > 1 ? "the first is " : ""}${quote(first)})`;
  if (deadlock === "error") {
    throw new DtgError("model", found, {
      remedy: "give every state a transition, or use --deadlock end or --deadlock idle",
    });
  }
  if (conventionsOf(graph).isRecord) return [];
  if (deadlock === "idle") return [diagnostic("deadlocks", `${found}; time idles there`)];
  return [
    diagnostic("deadlocks", `${found}; paths ${paths === "divergent" ? "that end there do not count" : "end there"}`),
  ];
}

/** Only the model's language can work out the times of a run through regions. */
function regionWarnings({ parts: { origin, variables } }: Graph, { trace }: CheckOptions): Diagnostic[] {
  const showsTimes = trace && origin.denseTime?.has === "regions" && !variables.interpreted;
  return showsTimes
    ? [diagnostic("region-times", "this graph of regions keeps no durations, so the times in its traces mean nothing")]
    : [];
}

function fairnessWarnings({ graph, planner }: Session): string[] {
  if (graph.parts.origin.folded) return ["folding hides actions, and fairness sees only those that are left"];
  return planner.rules.actors ? [] : ["no action names an actor, as gate.lower does, so every path is fair"];
}

/** Applies the options to the graph, and binds the formulas to it. */
export function* prepare(dtg: Dtg, formulas: Formulas, options: CheckOptions, sessions: Sessions): Work<Prepared> {
  validateOptions(options);
  const given = graphOf(dtg);
  const { noun, isRecord } = conventionsOf(given);
  if (isRecord && options.paths === "divergent") {
    throw new DtgError("usage", `a ${noun} is one finite run, so it has no divergent path to check`, {
      remedy: "leave out --paths divergent",
    });
  }
  const suites = suitesOf(formulas);
  const folds = options.fold === true && !given.parts.origin.folded;
  if (folds) yield* sessions.open(given, options).evaluator.indexSuccessors();
  const graph = folds ? yield* folding(given) : given;
  const warnings = [
    ...graph.diagnostics,
    ...suites.flatMap((suite) => suite.diagnostics),
    ...deadlockWarnings(graph, options),
    ...regionWarnings(graph, options),
  ];
  const idles = options.deadlock === "idle" && graph.deadlockCount > 0;
  const sinks = [...(idles ? [graph.deadlocks] : []), ...(graph.frontier ? [graph.frontier] : [])];
  const plain = sessions.open(sinks.length > 0 ? yield* withIdleLoops(graph, sinks) : graph, options);
  const fair = lazy(() => {
    const session = withFairness(plain);
    const asking = suites.flatMap(({ properties }) => properties).find(({ fairBecause }) => fairBecause);
    const cause = options.fair ? "" : `${asking?.fairBecause}; `;
    warnings.push(...fairnessWarnings(session).map((effect) => diagnostic("fairness", cause + effect)));
    return session;
  });
  const session = options.fair ? fair() : plain;
  // Atoms are read from the graph without the loops, so `deadlock` still finds the states that now idle.
  const resolver = new Resolver(graph, suites, idles);
  const forms = suites.flatMap((suite) =>
    suite.properties.map((entry) =>
      concerning(entry.name, () => {
        const property = resolver.propertyOf(entry, suite, options);
        const form = resolver.normalForm(property.tree, suite);
        return {
          property,
          form: property.extremum ? form : inInitialStates(graph, form),
          measure: property.extremum && resolver.measure(property.extremum, suite),
          session: property.fairBecause ? fair() : session,
        };
      }),
    ),
  );
  return { graph, session, forms, warnings: [...warnings, ...distinct(resolver.warnings)] };
}
