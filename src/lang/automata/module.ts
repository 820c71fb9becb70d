// Timed automata as a language: the three formats differ only in how they are parsed.
import { DtgError, requireChoice } from "../../base/errors.js";
import { type Abstraction, NetworkModel } from "../../model/automata/model.js";
import { LARGEST_CLOCK } from "../../model/js/runtime.js";
import type { Source } from "../../syntax/source.js";
import type { LanguageModule } from "../descriptor.js";
import type { AutomataOptions } from "./options.js";
import { needsOf } from "./query/bounds.js";
import { NetworkInterpreter } from "./query/interpreter.js";
import { QueriedNetwork } from "./query/network.js";
import { regionAdvice } from "./query/regions.js";
import { readQueries } from "./syntax/queries.js";
import { parseTchecker } from "./syntax/tchecker.js";
import type { WrittenNetwork } from "./syntax/tree.js";
import { parseNta, queriesInNta } from "./syntax/xml.js";
import { parseXta, queriesInXta } from "./syntax/xta.js";
import { typedNetwork } from "./typing/network.js";

const TIMES = ["integer", "regions"];

interface Options extends AutomataOptions {
  readonly abstraction?: Abstraction;
}

/** From the `graph` of a saved trace. */
function savedAbstraction(saved: object): Abstraction {
  const { time, clocks, meta = [], metronome, asRelease02 } = saved as Abstraction;
  const isBound = (bound: number): boolean => Number.isInteger(bound) && bound >= 0 && bound <= LARGEST_CLOCK;
  const hasBounds = typeof clocks === "object" && clocks !== null && Object.values(clocks).every(isBound);
  if (TIMES.includes(time) && hasBounds && Array.isArray(meta))
    return {
      time,
      clocks,
      ...(meta.length > 0 && { meta }),
      metronome: metronome === true,
      ...(asRelease02 && { asRelease02 }),
    };
  throw new DtgError("usage", "the graph of a saved trace is malformed", {
    remedy: "give the output of dtg check --trace --json",
  });
}

function moduleFor(
  parse: (source: Source) => WrittenNetwork,
  queries?: (source: Source) => Source[],
): LanguageModule<Options> {
  return {
    queriesIn: queries && ((source) => readQueries(queries(source))),
    optionsFor(source, options, { suites, paths, saved }): Options {
      requireChoice("time", options.time, TIMES);
      if (saved) return { ...options, abstraction: savedAbstraction(saved) };
      const { time = "integer", env } = options;
      const needs = suites ? needsOf(new QueriedNetwork(typedNetwork(parse(source), env)), suites) : { clocks: {} };
      const metronome = time === "regions" && paths === "divergent";
      return { ...options, abstraction: { time, ...needs, ...(metronome && { metronome }) } };
    },
    compile(source, { env, time = "integer", abstraction = { time, clocks: {} } }, dictionary) {
      const model = new NetworkModel(new QueriedNetwork(typedNetwork(parse(source), env)), abstraction, dictionary);
      return Object.assign(model, {
        interpreter: new NetworkInterpreter(model),
        regions: abstraction.time === "integer" ? regionAdvice(model) : undefined,
      });
    },
  };
}

export const UPPAAL = moduleFor(parseNta, queriesInNta);
export const XTA = moduleFor(parseXta, queriesInXta);
export const TCHECKER = moduleFor(parseTchecker);
