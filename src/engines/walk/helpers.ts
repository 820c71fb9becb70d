// The other threads of a hunt. Each compiles the model and binds the formulas for itself, once.
import { host, type ThreadPool } from "../../base/host.js";
import { runNow } from "../../base/work.js";
import type { CheckOptions } from "../../check/options.js";
import { Dictionary } from "../../explore/dictionary.js";
import { ParsedSuite } from "../../logic/suite.js";
import type { Compiler } from "../engine.js";
import { type Haul, isBloated, type Stint, Walker } from "./walker.js";

/** Plain data, from which a thread makes the same walker. */
export interface Briefing {
  readonly recipe: unknown;
  readonly suites: readonly Pick<ParsedSuite, "properties" | "definitions">[];
  readonly options: CheckOptions;
}

interface Request {
  readonly method: "walk";
  readonly briefing?: Briefing;
  readonly stint?: Stint;
}

/** Formulas are sent without their places, each of which would copy its line. */
const NOWHERE = { file: "formula" };

function withoutPlaces<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null) return value;
  if (!copies.has(value)) {
    const copy = ([key, item]: [string, unknown]): [string, unknown] => [key, withoutPlaces(item, copies)];
    if (Array.isArray(value))
      copies.set(
        value,
        value.map((item) => withoutPlaces(item, copies)),
      );
    else if (value instanceof Map) copies.set(value, new Map([...value].map(copy)));
    else
      copies.set(value, {
        ...Object.fromEntries(
          Object.entries(value)
            .filter(([key]) => key !== "place")
            .map(copy),
        ),
        ...("place" in value && { place: NOWHERE }),
      });
  }
  return copies.get(value) as T;
}

/** A thread serves one pool, and so one hunt. */
let briefed: { readonly briefing: Briefing; walker?: Walker; dictionary?: Dictionary } | undefined;

/** Without a briefing, a thread that has had none gives nothing. */
export async function serve({ briefing, stint }: Request, compile: Compiler): Promise<Haul | undefined> {
  briefed ??= briefing && { briefing };
  if (!briefed) return undefined;
  if (!briefed.walker || isBloated(briefed.dictionary as Dictionary)) {
    const { recipe, suites, options } = briefed.briefing;
    briefed.dictionary = new Dictionary();
    const parsed = suites.map((suite) => Object.assign(new ParsedSuite(), suite));
    briefed.walker = new Walker(await compile(recipe, briefed.dictionary), parsed, options);
  }
  return stint && runNow(briefed.walker.perform(stint));
}

/** So that a thread need not wait for this one to hand it the next. */
const STINTS_AHEAD = 3;

export class Helpers {
  /** How many more stints they can take now. It is 0 until they have started. */
  room = 0;
  private readonly briefing: Briefing;

  private constructor(
    private readonly pool: ThreadPool<{ engine(request: Request): Promise<Haul | undefined> }>,
    { recipe, suites, options }: Briefing,
  ) {
    const plain = suites.map(({ properties, definitions }) => ({ properties, definitions }));
    this.briefing = { recipe, suites: withoutPlaces(plain), options };
    for (let thread = 0; thread < pool.size; thread++) {
      // One that fails to start is only missed.
      pool.run("engine", { method: "walk", briefing: this.briefing }).then(
        () => {
          this.room += STINTS_AHEAD;
        },
        () => {},
      );
    }
  }

  /** Undefined if no thread can be had. */
  static start(threads: number, briefing: Briefing): Helpers | undefined {
    const pool = host.openPool<{ engine(request: Request): Promise<Haul | undefined> }>(threads);
    return pool && new Helpers(pool, briefing);
  }

  async perform(stint: Stint): Promise<Haul> {
    const { pool, briefing } = this;
    this.room--;
    const haul =
      (await pool.run("engine", { method: "walk", stint })) ??
      (await pool.run("engine", { method: "walk", stint, briefing }));
    this.room++;
    return haul as Haul;
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
