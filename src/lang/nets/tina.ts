// Tina's .net format. Declarations come in any order and add up, and a node exists once it is mentioned.
//
//   net NAME
//   tr NAME [: LABEL] [INTERVAL] [INPUTS -> OUTPUTS]
//   pl NAME [: LABEL] [(TOKENS)] [PRODUCERS -> CONSUMERS]
//   pr NAME... > NAME...        pr NAME... < NAME...
//   lb NAME LABEL        nt NAME 0|1 TEXT
//
// An arc is NAME or NAME*2, NAME?2 if it reads, and NAME?-2 if it inhibits. A line break is a space.
import { diagnostic } from "../../base/diagnostic.js";
import { DtgError, type Place } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { ArcKind, FiringInterval } from "../../model/net.js";
import type { Source } from "../../syntax/source.js";
import { NetBuilder, type NodeNames, wholeNumber } from "./builder.js";
import { unsupported } from "./refusals.js";
import { type Mentions, misspeltPlaces, misspeltTransitions } from "./slips.js";
import { type TinaToken, Tokens } from "./tina-tokens.js";

const SCALES: Readonly<Record<string, number>> = { K: 1000, M: 1_000_000, G: 1_000_000_000 };
const INTERVAL = "an interval is written [2,5], ]2,5[ or [2,w[";

const LIKE_A_KEYWORD = /^(?:net|p[lr]|tr|lb|nt|lp|rt|places?|trans|transitions?|priority|label|note)$/i;

function noDeclaration({ text, place }: TinaToken): DtgError {
  return new DtgError("syntax", `expected a declaration, found ${quote(text)}`, {
    place,
    remedy: "write tr NAME [2,5] INPUTS -> OUTPUTS or pl NAME (TOKENS)",
  });
}

/** The places, or the transitions. */
class Nodes {
  readonly mentions: Mentions[] = [];
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly all: readonly { declaredAt: Place }[],
    private readonly add: (names: NodeNames, place: Place) => number,
  ) {}

  mention({ text: name, place }: TinaToken): number {
    const index = this.indices.get(name) ?? this.add({ name }, place);
    this.indices.set(name, index);
    this.mentions[index] ??= { count: 0, isDeclared: false };
    this.mentions[index].count++;
    return index;
  }

  declare(name: TinaToken): number {
    const index = this.mention(name);
    if (!this.mentions[index].isDeclared) this.all[index].declaredAt = name.place;
    this.mentions[index].isDeclared = true;
    return index;
  }
}

class TinaReader {
  private readonly net = new NetBuilder();
  private readonly places = new Nodes(this.net.places, (names, place) => this.net.addPlace(names, place));
  private readonly transitions = new Nodes(this.net.transitions, (names, place) =>
    this.net.addTransition(names, place),
  );
  /** Names that start a line and continue a declaration. Each may be a misspelt keyword. */
  private readonly unindented: TinaToken[] = [];

  constructor(private readonly tokens: Tokens) {}

  read(): NetBuilder {
    const { tokens, net, unindented } = this;
    while (tokens.ahead.kind !== "end") {
      const before = unindented.length;
      try {
        this.declaration(tokens.next());
        if (!["keyword", "end"].includes(tokens.ahead.kind)) throw noDeclaration(tokens.ahead);
      } catch (error) {
        const isSyntax = error instanceof DtgError && error.code === "syntax";
        const suspect = unindented.slice(before).find(({ place }) => isSyntax && place.line === error.place?.line);
        throw suspect ? noDeclaration(suspect) : error;
      }
    }
    const doubtful = unindented.find(({ text }) => LIKE_A_KEYWORD.test(text)) ?? unindented[0];
    if (doubtful) {
      const reading = "is no keyword, so it continues the declaration above; indent the line if that is meant";
      net.warnings.push(diagnostic("possible-slip", `${quote(doubtful.text)} ${reading}`, doubtful.place));
    }
    net.warnings.push(
      ...misspeltPlaces(net, this.places.mentions),
      ...misspeltTransitions(net, this.transitions.mentions),
    );
    return net;
  }

  private declaration(keyword: TinaToken): void {
    const { tokens } = this;
    const { kind, text, place } = keyword;
    if (kind !== "keyword") throw noDeclaration(keyword);
    if (text === "pr") {
      this.priorities(place);
      return;
    }
    const name = tokens.name("a name");
    if (text === "tr") this.transitionDeclaration(this.transitions.declare(name));
    if (text === "pl") this.placeDeclaration(this.places.declare(name));
    if (text === "nt") tokens.name("0 or 1");
    if (text === "nt" || text === "lb") tokens.name("a text");
  }

  private priorities(place: Place): void {
    const { tokens, transitions } = this;
    const side = (): number[] => {
      const indices = [transitions.mention(tokens.name("a transition"))];
      while (tokens.atName()) indices.push(transitions.mention(this.listed(false)));
      return indices;
    };
    const [left, relation, right] = [side(), tokens.expect([">", "<"], "write pr urgent > lazy"), side()];
    if (relation === ">") this.net.prefer(left, right, place);
    else this.net.prefer(right, left, place);
  }

  /** The next name of a list. After an arrow, one is expected. */
  private listed(isAfterArrow: boolean): TinaToken {
    const name = this.tokens.next();
    if (name.place.column === 1 && (!isAfterArrow || LIKE_A_KEYWORD.test(name.text))) this.unindented.push(name);
    return name;
  }

  private transitionDeclaration(transition: number): void {
    const { tokens, net } = this;
    if (tokens.accept(":")) tokens.name("a label");
    const { place } = tokens.ahead;
    while (tokens.at("[", "]")) net.restrict(transition, this.interval(), place);
    this.arcs("input", "output", (name) => [this.places.mention(name), transition]);
  }

  private placeDeclaration(index: number): void {
    const { tokens, net } = this;
    if (tokens.accept(":")) tokens.name("a label");
    const { place } = tokens.ahead;
    if (tokens.accept("(")) {
      const { name, tokens: before } = net.places[index];
      if (before > 0)
        net.warnings.push(diagnostic("assumed", `${quote(name)} is marked again; the tokens add up`, place));
      net.addTokens(index, this.count("the marking"), place);
      tokens.expect([")"], "a marking is written (2)");
    }
    this.arcs("output", "input", (name) => [index, this.transitions.mention(name)]);
  }

  private arcs(left: ArcKind, right: ArcKind, ends: (name: TinaToken) => [place: number, transition: number]): void {
    const { tokens } = this;
    if (!tokens.atName() && !tokens.at("->")) return;
    const side = (ordinary: ArcKind): void => {
      for (let isFirst = true; tokens.atName(); isFirst = false) {
        const name = this.listed(isFirst && ordinary === right);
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

  private interval(): FiringInterval {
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
}

export function readTina(source: Source): NetBuilder {
  return new TinaReader(new Tokens(source)).read();
}
