// Timed automata as a language: the three formats differ only in how they are parsed.
import { DtgError, requireChoice } from "../../base/errors.js";
import type { Source } from "../../syntax/source.js";
import type { LanguageModule } from "../descriptor.js";
import { QueryList } from "../query-list.js";
import { compileNetwork } from "./compile/compile.js";
import { LARGEST_CLOCK } from "./compile/runtime.js";
import type { AutomataOptions } from "./options.js";
import { clockBoundsFor } from "./query/bounds.js";
import { NetworkInterpreter } from "./query/interpreter.js";
import { refine } from "./query/refine.js";
import { type Abstraction, NetworkModel } from "./run/model.js";
import { readQuery } from "./syntax/queries.js";
import { parseTchecker } from "./syntax/tchecker.js";
import type { WrittenNetwork } from "./syntax/tree.js";
import { ntaOf, parseNta } from "./syntax/xml.js";
import { parseXta } from "./syntax/xta.js";

const TIMES = ["integer", "regions"];

interface Options extends AutomataOptions {
  readonly abstraction?: Abstraction;
}

function queriesIn(file: Source): QueryList {
  const suite = new QueryList();
  for (const query of ntaOf(file).optional("queries")?.all("query") ?? []) {
    const text = query.optional("formula")?.textSource();
    if (text) readQuery(text, 0, text.lines.length - 1, suite);
  }
  return suite;
}

/** From the `graph` of a saved trace. */
function savedAbstraction(saved: object): Abstraction {
  const { time, clocks, metronome } = saved as Abstraction;
  const isBound = (bound: number): boolean => Number.isInteger(bound) && bound >= 0 && bound <= LARGEST_CLOCK;
  if (TIMES.includes(time) && typeof clocks === "object" && clocks !== null && Object.values(clocks).every(isBound))
    return { time, clocks, metronome: metronome === true };
  throw new DtgError("usage", "the graph of a saved trace is malformed", {
    remedy: "give the output of dtg check --trace --json",
  });
}

function moduleFor(parse: (source: Source) => WrittenNetwork, queries?: typeof queriesIn): LanguageModule<Options> {
  return {
    queriesIn: queries,
    refine,
    optionsFor(source, options, { suites, paths, saved }): Options {
      requireChoice("time", options.time, TIMES);
      if (saved) return { ...options, abstraction: savedAbstraction(saved) };
      const { time = "integer", env } = options;
      const clocks = suites ? clockBoundsFor(compileNetwork(parse(source), env), suites) : {};
      const metronome = time === "regions" && paths === "divergent";
      return { ...options, abstraction: { time, clocks, ...(metronome && { metronome }) } };
    },
    compile(source, { env, time = "integer", abstraction = { time, clocks: {} } }, dictionary) {
      const model = new NetworkModel(compileNetwork(parse(source), env), abstraction, dictionary);
      return Object.assign(model, { interpreter: new NetworkInterpreter(model) });
    },
  };
}

export const UPPAAL = moduleFor(parseNta, queriesIn);
export const XTA = moduleFor(parseXta);
export const TCHECKER = moduleFor(parseTchecker);
