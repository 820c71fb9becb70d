// Tina's .net format. Declarations come in any order and add up, and a node exists once it is mentioned.
//
//   net NAME
//   tr NAME [: LABEL] [INTERVAL] [INPUTS -> OUTPUTS]
//   pl NAME [: LABEL] [(TOKENS)] [PRODUCERS -> CONSUMERS]
//   lb NAME LABEL        nt NAME 0|1 TEXT
//
// An arc is NAME or NAME*2, NAME?2 if it reads, and NAME?-2 if it inhibits.
import { DtgError, describePlace } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { Source } from "../../syntax/source.js";
import { type ArcKind, type Interval, Net, unsupported, wholeNumber } from "./net.js";
import { type Token, Tokens } from "./tina-tokens.js";

const SCALES: Readonly<Record<string, number>> = { K: 1000, M: 1_000_000, G: 1_000_000_000 };
const INTERVAL = "an interval is written [2,5], ]2,5[ or [2,w[";

class TinaReader {
  private readonly net = new Net();
  private readonly places = new Map<string, number>();
  private readonly transitions = new Map<string, number>();

  constructor(private readonly tokens: Tokens) {}

  read(): Net {
    while (this.tokens.ahead.kind !== "end") this.declaration(this.tokens.next());
    return this.net;
  }

  private declaration({ kind, text, place }: Token): void {
    const { tokens } = this;
    if (kind !== "keyword") {
      throw new DtgError("syntax", `expected a declaration, found ${quote(text)}`, {
        place,
        remedy: "write tr NAME [2,5] INPUTS -> OUTPUTS or pl NAME (TOKENS), and indent a line that continues another",
      });
    }
    if (text === "pr") throw unsupported(["priorities"], place);
    const name = tokens.name("a name");
    if (text === "tr") this.transitionDeclaration(this.transition(name));
    if (text === "pl") this.placeDeclaration(this.place(name));
    if (text === "nt") tokens.name("0 or 1");
    if (text === "nt" || text === "lb") tokens.name("a text");
  }

  private transitionDeclaration(transition: number): void {
    const { tokens, net } = this;
    if (tokens.accept(":")) tokens.name("a label");
    const { place } = tokens.ahead;
    if (tokens.at("[", "]")) net.restrict(transition, this.interval(), place);
    this.arcs("input", "output", (name) => [this.place(name), transition]);
  }

  private placeDeclaration(index: number): void {
    const { tokens, net } = this;
    if (tokens.accept(":")) tokens.name("a label");
    const { place } = tokens.ahead;
    if (tokens.accept("(")) {
      const { name, tokens: before } = net.places[index];
      if (before > 0) net.warnings.push(`${describePlace(place)}: ${quote(name)} is marked again; the tokens add up`);
      net.addTokens(index, this.count("the marking"), place);
      tokens.expect([")"], "a marking is written (2)");
    }
    this.arcs("output", "input", (name) => [index, this.transition(name)]);
  }

  private arcs(left: ArcKind, right: ArcKind, ends: (name: Token) => [place: number, transition: number]): void {
    const { tokens } = this;
    if (!tokens.atName() && !tokens.at("->")) return;
    const side = (ordinary: ArcKind): void => {
      while (tokens.atName()) {
        const name = tokens.next();
        const [kind, weight] = this.arc(ordinary);
        this.net.addArc(kind, ...ends(name), weight, name.place);
      }
    };
    side(left);
    const example = left === "input" ? "tr t [2,5] p q*2 -> r" : "pl p (2) producer -> consumer";
    tokens.expect(["->"], `write, for example, ${example}; either side of the arrow may be empty`);
    side(right);
  }

  private arc(ordinary: ArcKind): [ArcKind, number] {
    const { tokens } = this;
    if (tokens.at("!", "!-")) throw unsupported(["stopwatches"], tokens.ahead.place);
    if (!tokens.at("*", "?", "?-")) return [ordinary, 1];
    const { text, place } = tokens.next();
    if (text === "*") return [ordinary, this.count("the weight")];
    if (ordinary === "input") return [text === "?" ? "read" : "inhibitor", this.count("the weight")];
    throw new DtgError("syntax", "only an ordinary arc can lead into a place", {
      place,
      remedy: "move this arc to the other side of the ->",
    });
  }

  private count(what: string): number {
    const { text, place } = this.tokens.name("a number");
    const scale = /^\d+[KMG]$/.test(text) ? SCALES[text.slice(-1)] : undefined;
    return wholeNumber(scale ? text.slice(0, -1) : text, what, place, scale);
  }

  private interval(): Interval {
    const { tokens } = this;
    const excludesFrom = tokens.next().text === "]";
    const from = this.bound(false);
    tokens.expect([","], INTERVAL);
    const to = this.bound(true);
    return { from, to, excludesFrom, excludesTo: tokens.expect(["]", "["], INTERVAL) === "[" };
  }

  private bound(mayBeInfinite: boolean): number {
    const { text, place } = this.tokens.name("a bound");
    if (mayBeInfinite && text === "w") return Infinity;
    if (/^\d+$/.test(text)) return wholeNumber(text, "the bound", place);
    throw new DtgError("syntax", `${quote(text)} is no bound here, and parameters are not supported`, {
      place,
      remedy: INTERVAL,
    });
  }

  private place({ text: name, place }: Token): number {
    if (!this.places.has(name)) this.places.set(name, this.net.addPlace({ name }, place));
    return this.places.get(name) as number;
  }

  private transition({ text: name, place }: Token): number {
    if (!this.transitions.has(name)) this.transitions.set(name, this.net.addTransition({ name }, place));
    return this.transitions.get(name) as number;
  }
}

export function readTina(source: Source): Net {
  return new TinaReader(new Tokens(source)).read();
}
