// The .dtg text format. A line is blank or one of these, and `#` starts a comment:
//   props NAME...        init STATE        state STATE NAME...        STATE -> STATE DURATION ["ACTION"]
// A duration is N, [N,N] or [N,inf). A name with spaces or punctuation goes in double quotes.

import { latin1Bytes } from "../../base/bytes.js";
import { diagnostic } from "../../base/diagnostic.js";
import { quote } from "../../base/text.js";
import { Draft, type DraftPart } from "../../graph/draft.js";
import { storedMax } from "../../graph/duration.js";
import type { Graph } from "../../graph/graph.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { type Line, wordEnds } from "../io/line.js";
import { readLines } from "../io/lines.js";
import { irregular, readInRanges, type Splitter } from "../ranges.js";
import { strayPunctuation } from "../slips.js";
import { StateMentions } from "./misspelt.js";

const STATE_ENDS = wordEnds('#";');
const PROPOSITION_ENDS = wordEnds('#";,');
const NUMBER_ENDS = wordEnds("#,;])");
const TRANSITION = 'a transition is written: from -> to 3, or from -> to [2,5] "action"';
const [HASH, QUOTE, COMMA, SEMICOLON, COLON, SLASH] = latin1Bytes('#",;:/');

function atEnd(line: Line): boolean {
  return line.atEnd() || line.peek() === HASH;
}

function acceptArrow(line: Line): boolean {
  if (line.peek() !== 45 || line.bytes[line.at + 1] !== 62) return false;
  line.at += 2;
  return true;
}

function readDuration(line: Line): number {
  const value = line.readNumber();
  if (Number.isNaN(value)) throw line.unexpected("a duration", TRANSITION);
  if (value === Infinity) throw line.error("this duration is too long", "use a larger unit of time", "limit");
  return value;
}

function readUpperEnd(line: Line): number {
  const { at } = line;
  if (line.readWord(NUMBER_ENDS) && (line.wordIs("inf") || line.wordIs("infinity") || line.wordText() === "∞")) {
    if (!line.accept(93)) line.expect(")", TRANSITION);
    return Infinity;
  }
  line.at = at;
  const max = readDuration(line);
  line.expect("]", "an interval includes both its ends, as in [2,5]");
  return max;
}

class DtgReader {
  readonly draft = new Draft();
  hasInit = false;
  /** Kept only while the file is short enough to have been written by hand. */
  mentions: StateMentions | undefined = new StateMentions();

  readLine(line: Line): void {
    if (atEnd(line)) return;
    if (!line.readWord(STATE_ENDS)) throw line.unexpected("a state or a keyword", TRANSITION);
    if (acceptArrow(line)) this.readTransition(line);
    else if (line.wordIs("state")) this.readDeclaration(line);
    else if (line.wordIs("props")) this.readPropositions(line, -1);
    else if (line.wordIs("init")) this.readInit(line);
    else throw line.unexpected('"->"', `a line starts with props, init or state, or ${TRANSITION}`);
    line.accept(SEMICOLON);
    if (!atEnd(line))
      throw line.unexpected("the end of the line", "put an action, or a name with spaces, in double quotes");
  }

  private internState(line: Line): number {
    if (line.start === line.end) throw line.error("a state has an empty name", "give it a name");
    const state = this.draft.states.intern(line.word, line.start, line.end);
    if (this.mentions?.note(state, line.number) === false) this.mentions = undefined;
    return state;
  }

  private readDeclaration(line: Line): void {
    const state = this.readState(line);
    this.mentions?.declared.add(state);
    this.readPropositions(line, state);
  }

  private readState(line: Line): number {
    if (!line.readWord(STATE_ENDS)) throw line.unexpected("a state", "name the state here");
    return this.internState(line);
  }

  private readInit(line: Line): void {
    const state = this.readState(line);
    if (this.hasInit && state !== this.draft.initial)
      throw line.error("a second initial state", "keep one init line", "model");
    this.draft.initial = state;
    this.hasInit = true;
  }

  private readPropositions(line: Line, state: number): void {
    const { labels } = this.draft;
    while (line.readWord(PROPOSITION_ENDS)) {
      const proposition = labels.declare(line.word, line.start, line.end);
      if (state >= 0) labels.add(state, proposition);
      line.accept(COMMA);
    }
  }

  private readTransition(line: Line): void {
    const from = this.internState(line);
    const to = this.readState(line);
    const isInterval = line.accept(91);
    const min = readDuration(line);
    if (isInterval) line.expect(",", TRANSITION);
    const max = storedMax(min, isInterval ? readUpperEnd(line) : min);
    const hasAction = line.peek() === QUOTE && line.readWord(STATE_ENDS) && line.end > line.start;
    this.draft.edges.add(
      from,
      to,
      min,
      max,
      hasAction ? this.draft.actions.intern(line.word, line.start, line.end) : -1,
    );
  }
}

export const SPLITTER: Splitter<DtgReader, { draft: DraftPart; initial: number | undefined }> = {
  format: "dtg",
  worthSplitting: 2 ** 25,
  boundary: /\n/,

  async read(input) {
    const reader = new DtgReader();
    await readLines(input, (line) => reader.readLine(line));
    return reader;
  },

  async readPart(input, options) {
    const { draft, hasInit } = await this.read(input, options);
    return { draft: draft.pack(), initial: hasInit ? draft.initial : undefined };
  },

  *join(reader, parts) {
    reader.mentions = undefined;
    for (const { draft, initial } of parts) {
      const states = yield* reader.draft.absorb(draft);
      if (initial === undefined) continue;
      if (reader.hasInit) throw irregular();
      reader.hasInit = true;
      reader.draft.initial = states[initial];
    }
  },
};

/** `//a -> b 1` is a transition from the state `//a`, which nothing leads to. `a -> b: 1` ends in the dead end `b:`. */
function strayState(graph: Graph, { bytes, starts }: DraftPart["states"]): string[] {
  const { offsets, outDegrees } = graph.parts.edges;
  const readAsState = (state: number, advice: string): string[] => [
    `${quote(graph.stateName(state))} was read as a state; ${advice}`,
  ];
  for (let state = 0; state < graph.stateCount; state++) {
    const mayBeComment = offsets[state] === offsets[state + 1] && bytes[starts[state]] <= SLASH;
    if (mayBeComment && /^(?:\/[/*]|--|%\D)/.test(graph.stateName(state)))
      return readAsState(state, "a comment starts with #");
    const last = outDegrees[state] === 0 ? bytes[starts[state + 1] - 1] : 0;
    if (last === COLON || last === COMMA) return readAsState(state, "only a space goes after a state's name");
  }
  return [];
}

export async function read(input: Input, options: ReadOptions): Promise<Graph> {
  const { draft, mentions } = await readInRanges(SPLITTER, input, options);
  const graph = await finishDraft(draft, input, options);
  const slips = [...strayState(graph, draft.states.names), ...strayPunctuation(graph.propositions)];
  input.warnings.push(...slips.map((slip) => diagnostic("possible-slip", slip, { file: input.name })));
  input.warnings.push(...(mentions?.warnings(graph, input.name) ?? []));
  return graph;
}
