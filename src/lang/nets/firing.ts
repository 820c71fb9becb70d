// A net's successor function, as straight-line JavaScript: strong semantics, a single server, and ticks of one unit.
// The code holds numbers only, and none of the net's text.
//
// A state has a field for each place, and then one for each clock that can matter. A disabled transition's clock is 0,
// and that of [a,w[ stops at a.
import { pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import type { Model, StepCode } from "../../explore/model.js";
import {
  type Arcs,
  capOf,
  clockFieldsOf,
  enablingTokens,
  MOST_TOKENS,
  type Net,
  type NetTransition,
  wholeTimes,
} from "../../model/net.js";
import { TabledFiring } from "./tabled.js";

/** V8 does not optimise a function much longer than this, in characters. */
const LONGEST_FUNCTION = 12_000;
const MOST_TRANSITIONS_COMPILED = 40;
const MOST_RIVALRIES = 1_000_000;

export interface Firing extends Required<Pick<Model, "successors" | "successorCode">> {
  readonly fields: number;
  /** Whether the marking enables any transition. */
  readonly isAlive: (state: Int32Array) => boolean;
}

/** The least and the most tokens that a place may hold. */
type Range = readonly [least: number, most: number];

interface Code extends Omit<StepCode, "giveUp"> {
  overflow(place: number): string;
}

/** For a function of the state `s` and the `Successors` `o`. */
const CALLS: Code = {
  get: (field) => `s[${field}]`,
  set: (field, value) => `o.set(${field}, ${value});`,
  emit: (min, max, action) => `o.emit(${min}, ${max}, ${action});`,
  overflow: (place) => `overflow(${place});`,
};

/**
 * What a place must hold before one transition fires, for another that is enabled to stay so in the intermediate
 * marking, in which the inputs are gone, and in the new one.
 */
function staysEnabled(firing: Arcs, other: Arcs): Range {
  const [least, most] = enablingTokens(other);
  if (firing.reset) return [0, least === 0 && firing.output <= most ? Infinity : -1];
  const [takes, gains] = [least > 0 && firing.input > 0, firing.output - firing.input];
  return [takes ? least + firing.input : 0, gains > 0 ? most - gains : Infinity];
}

class Generator {
  fields: number;
  private readonly clocks = new Map<NetTransition, number>();
  /** For each place, the transitions with a clock that it can disable. */
  private readonly watchers: NetTransition[][];
  private rivalries = 0;

  constructor(
    private readonly net: Net,
    private readonly code: Code,
  ) {
    this.fields = net.places.length;
    this.watchers = net.places.map(() => []);
    for (const [at, field] of clockFieldsOf(net).entries()) {
      if (field === undefined) continue;
      const transition = net.transitions[at];
      this.clocks.set(transition, field);
      this.fields++;
      for (const [place, arcs] of transition.arcs)
        if (this.within(place, enablingTokens(arcs)).length > 0) this.watchers[place].push(transition);
    }
  }

  enabled({ arcs }: NetTransition): string {
    return [...arcs].flatMap(([place, some]) => this.within(place, enablingTokens(some))).join(" && ") || "true";
  }

  firings(): string[] {
    return this.net.transitions.map((transition, action) => {
      const unbarred = transition.yieldsTo.map((higher) => `!(${this.ready(this.net.transitions[higher])})`);
      const guard = [this.ready(transition), ...unbarred].join(" && ");
      const moves = [...transition.arcs].map(([place, arcs]) => this.move(place, arcs));
      return `if (${guard}) { ${[...moves, ...this.restarts(transition), this.code.emit(0, 0, action)].join(" ")} }`;
    });
  }

  /** The conditions under which a transition must fire before time passes. */
  deadlines(): string[] {
    return this.net.transitions.flatMap((transition) => {
      const [, latest] = wholeTimes(transition.interval);
      if (latest === Infinity) return [];
      return latest > 0 ? `${this.clock(transition)} === ${latest}` : this.enabled(transition);
    });
  }

  tick(): string[] {
    const { code } = this;
    const advances = [...this.clocks].map(([transition, field]) => {
      const clock = code.get(field);
      return `if (${this.enabled(transition)} && ${clock} < ${capOf(transition)}) { ${code.set(field, `${clock} + 1`)} }`;
    });
    return [...advances, code.emit(1, 1, -1)];
  }

  /** Whether it is enabled and within its interval. A clock that has left 0 shows that its transition is enabled. */
  private ready(transition: NetTransition): string {
    const [earliest] = wholeTimes(transition.interval);
    return earliest > 0 ? `${this.clock(transition)} >= ${earliest}` : this.enabled(transition);
  }

  private clock(transition: NetTransition): string {
    return this.code.get(this.clocks.get(transition) as number);
  }

  private within(place: number, [least, most]: Range): string[] {
    const tokens = this.code.get(place);
    return [...(least > 0 ? [`${tokens} >= ${least}`] : []), ...(most < Infinity ? [`${tokens} <= ${most}`] : [])];
  }

  private move(place: number, { input, output, reset }: Arcs): string {
    const { code } = this;
    if (reset) return code.set(place, `${output}`);
    if (output === input) return "";
    const [tokens, gain] = [code.get(place), output - input];
    const check = gain > 0 ? `if (${tokens} > ${MOST_TOKENS - gain}) ${code.overflow(place)} ` : "";
    return check + code.set(place, `${tokens} + ${gain}`);
  }

  private restarts(transition: NetTransition): string[] {
    const kept = new Map<NetTransition, string[]>();
    for (const [place, arcs] of transition.arcs) {
      if (arcs.input === 0 && arcs.output === 0 && !arcs.reset) continue;
      for (const other of this.watchers[place]) {
        if (++this.rivalries > MOST_RIVALRIES)
          throw pastLimit("too many pairs of timed transitions share a place", MOST_RIVALRIES, "make the net smaller");
        if (!kept.has(other)) kept.set(other, []);
        kept.get(other)?.push(...this.within(place, staysEnabled(arcs, other.arcs.get(place) as Arcs)));
      }
    }
    if (this.clocks.has(transition)) kept.set(transition, ["false"]);
    return [...kept].flatMap(([other, conditions]) => {
      if (conditions.length === 0) return [];
      const restart = this.code.set(this.clocks.get(other) as number, "0");
      return `if (${this.clock(other)} !== 0 && !(${conditions.join(" && ")})) { ${restart} }`;
    });
  }
}

/** One function that runs the statements, and says whether one of them returned true. */
function compiled<Compiled>(statements: readonly string[], overflow?: (place: number) => never): Compiled {
  const bodies = [""];
  for (const statement of statements) {
    if (bodies[bodies.length - 1].length > LONGEST_FUNCTION) bodies.push("");
    bodies[bodies.length - 1] += `${statement}\n`;
  }
  const parts = bodies.map((body, index) => `function part${index}(s, o) { ${body} return false; }`);
  const calls = bodies.map((_, index) => `part${index}(s, o)`).join(" || ");
  const whole = bodies.length > 1 ? `(s, o) => ${calls}` : "part0";
  return new Function("overflow", `${parts.join("\n")} return ${whole};`)(overflow);
}

function inlined(net: Net, code: StepCode): string {
  const generator = new Generator(net, { ...code, overflow: () => code.giveUp });
  const any = (conditions: string[]): string => conditions.join(" || ") || "false";
  return [
    `if (!(${any(net.transitions.map((transition) => generator.enabled(transition)))})) ${code.giveUp}`,
    ...generator.firings(),
    net.isTimed ? `if (!(${any(generator.deadlines())})) { ${generator.tick().join("\n")} }` : "",
  ].join("\n");
}

/** `mostCompiled` lets a test choose between the two ways. */
export function firingOf(net: Net, mostCompiled = MOST_TRANSITIONS_COMPILED): Firing {
  const generator = new Generator(net, CALLS);
  const overflow = (place: number): never => {
    const remedy = "if the net is unbounded, --on-the-fly checks only as far as the formulas need";
    throw pastLimit(`too many tokens in ${quote(net.places[place].name)}`, MOST_TOKENS, remedy);
  };
  const common = { fields: generator.fields, successorCode: (code: StepCode) => inlined(net, code) };
  if (!net.isTimed && net.transitions.length > mostCompiled) {
    const tabled = new TabledFiring(net, overflow);
    return {
      ...common,
      successors: (state, out) => tabled.successors(state, out),
      isAlive: (state) => tabled.isAlive(state),
    };
  }
  const returnIf = (condition: string): string => `if (${condition}) return true;`;
  const time = net.isTimed ? [...generator.deadlines().map(returnIf), ...generator.tick()] : [];
  return {
    ...common,
    successors: compiled([...generator.firings(), ...time], overflow),
    isAlive: compiled(net.transitions.map((transition) => returnIf(generator.enabled(transition)))),
  };
}
