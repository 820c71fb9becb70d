// Finds the fields of a network that cannot matter, at all or in some locations. The code is cut down to what can reach
// an observed field, a guard, an invariant, a channel, a clock, a loop or a fault. What is left of it reads no dropped
// field, and gives every other the value that the whole code does. Liveness is then found on what is left.
import type { ActorClass } from "../../actor-system.js";
import { Cutter } from "../../actors/slice/cutter.js";
import { Effects } from "../../effects.js";
import type { Network } from "../../network.js";
import type { Routine, Statement, Variable } from "../../nodes.js";
import { leavesOf, VOID } from "../../types.js";
import type { CompiledNetwork } from "../compiled.js";
import { NetworkLayout } from "../layout.js";
import { DeadFields, type Liveness, livenessIn } from "../liveness.js";
import { type MetaUse, MetaUses } from "../meta-flow.js";
import { codeOf, type Entry } from "./code.js";
import { inPieces } from "./pieces.js";
import { withoutSafeChecks } from "./safe-checks.js";

/** Each takes a pass over all the code. */
const MOST_ROUNDS = 50;
/** Edges times fields, beyond which liveness is not sought. */
const MOST_LIVENESS = 2_000_000;
/** For following all the code. Past it, a piece of code is taken to read all that it mentions. */
const MOST_FLOW_WORK = 300_000;

/** As the cutter takes code: a class whose start calls each entry. */
function classOf(routines: readonly Routine[], entries: Iterable<number>, { place }: Routine): ActorClass {
  const body = [...entries].map(
    (routine): Statement => ({
      kind: "evaluate",
      expression: { kind: "call", routine, args: [], type: VOID, place },
      place,
    }),
  );
  return {
    ...{ name: "", typeNames: [], knownActors: [], variables: [], servers: [], capacity: 0, clockHorizon: 0 },
    routines: [...routines, { name: "", parameters: [], result: VOID, body, place }],
    initialiser: routines.length,
  };
}

export class SliceAnalysis {
  private readonly entries: ReadonlyMap<Entry, number>;
  private readonly routines: readonly Routine[];
  /** With its variables in pieces, but its own code. */
  private readonly pieces: Network;
  private readonly layout: NetworkLayout;
  /** The variables that a step may change, with their fields but for clocks. */
  private readonly changing = new Map<Variable, readonly number[]>();
  private readonly known = new Map<string, DeadFields | undefined>();

  constructor(private readonly network: CompiledNetwork) {
    const code = codeOf(network.typed);
    const { variables, routines } = inPieces(
      network.typed.variables.map(({ variable }) => variable),
      code.routines,
    );
    const effects = new Effects(routines);
    this.entries = code.entries;
    this.pieces = {
      ...network.typed,
      variables: variables.map((variable) => ({ variable, initial: [], isMeta: false })),
    };
    this.layout = new NetworkLayout(this.pieces);
    const written = new Set([...code.entries.values()].flatMap((entry) => [...effects.ofRoutine(entry).writes]));
    for (const variable of variables.filter((some) => written.has(some))) {
      const leaves = leavesOf(variable.type);
      const fields = this.layout.fieldsOf(variable).filter((_, at) => leaves[at].type.kind !== "clock");
      if (fields.length > 0) this.changing.set(variable, fields);
    }
    this.routines = this.changing.size > 0 ? withoutSafeChecks(effects) : [];
  }

  /** Undefined if nothing can be forgotten, or if needs spread too slowly to be followed. */
  deadFields(observed: ReadonlySet<number>): DeadFields | undefined {
    const key = [...this.changing.values()].flatMap((fields) => fields.filter((field) => observed.has(field))).join();
    if (!this.known.has(key)) this.known.set(key, this.changing.size > 0 ? this.find(observed) : undefined);
    return this.known.get(key);
  }

  private find(observed: ReadonlySet<number>): DeadFields | undefined {
    const changing = [...this.changing];
    const cutter = this.cutFor(
      changing.flatMap(([variable, fields]) => (fields.some((field) => observed.has(field)) ? variable : [])),
    );
    if (!cutter) return undefined;
    const dropped = new Set(changing.flatMap(([variable, fields]) => (cutter.needed.has(variable) ? [] : fields)));
    const isResettable = (field: number): boolean => !dropped.has(field) && !observed.has(field);
    const resettable = changing.flatMap(([, fields]) => fields.filter(isResettable));
    const edgeCount = this.network.processes.reduce((count, { edges }) => count + edges.length, 0);
    const seeksLiveness = resettable.length > 0 && edgeCount * resettable.length <= MOST_LIVENESS;
    const followed = new Set(changing.flatMap(([variable, fields]) => (fields.some(isResettable) ? variable : [])));
    const liveness = seeksLiveness ? this.liveness(cutter.routines, followed) : [];
    const dead = new DeadFields(seeksLiveness ? resettable : [], dropped, liveness, this.network.initial);
    return dead.fields.length > 0 ? dead : undefined;
  }

  private cutFor(observed: readonly Variable[]): Cutter | undefined {
    const { routines, entries } = this;
    // A reference may stand for anything, so it is needed, and with it its argument.
    const references = routines.flatMap(({ parameters }) =>
      parameters.filter(({ storage }) => storage === "reference"),
    );
    const cutter = new Cutter(classOf(routines, entries.values(), routines[0]), [...observed, ...references], []);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { knowledge } = cutter;
      cutter.cut();
      if (cutter.knowledge === knowledge) return cutter;
    }
    return undefined;
  }

  private liveness(routines: readonly Routine[], followed: ReadonlySet<Variable>): Liveness[] {
    const { typed, processes } = this.network;
    const variables = this.pieces.variables.map((each) => ({ ...each, isMeta: followed.has(each.variable) }));
    const uses = new MetaUses({ ...typed, variables }, this.layout, new Effects(routines), MOST_FLOW_WORK);
    const useBy = (entry: Entry): MetaUse => uses.of(routines[this.entries.get(entry) ?? -1]?.body ?? []);
    return livenessIn({
      processes: typed.processes.map(({ locations, edges }, process) => ({
        field: processes[process].field,
        locations: locations.map((location) => ({ tested: useBy(location) })),
        edges: edges.map((edge, at) => ({
          ...processes[process].edges[at],
          tested: useBy(edge),
          update: { meta: useBy(edge.updates) },
        })),
      })),
      beforeUpdate: { meta: useBy(typed.beforeUpdate) },
      afterUpdate: { meta: useBy(typed.afterUpdate) },
    });
  }
}
