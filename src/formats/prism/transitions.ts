// After the header, a line of a .tra file is a row, or
//   STATE [CHOICE] TARGET [PROBABILITY] [OBSERVATION] [ACTION]
// An LTS has no probabilities. A POMDP has observations, and names its initial state in `- - STATE - OBSERVATION`.
import { requireMemory } from "../../base/limits.js";
import { plural } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import { Draft } from "../../graph/draft.js";
import { storedMax } from "../../graph/duration.js";
import { type Line, wordEnds } from "../io/line.js";
import { readCount, readStateNumber } from "../numbered.js";
import { expectEnd, type TransitionsHeader } from "./header.js";
import { atNumber, atRow, RowChoices, readProbability } from "./values.js";

const WORD_ENDS = wordEnds("#");
const [DASH, COLON, BRACKET] = [45, 58, 91];
const BLOCK_ENTRIES = 1 << 14;
const IMPOSSIBLE = -2;

export class TransitionReader {
  readonly draft = new Draft();
  entries = 0;
  highest = 0;
  hasInitial = false;
  /** State, choice, target and action of each entry. They wait here for the rewards, which a bundle has last. */
  private readonly blocks: Int32Array[] = [];
  private readonly rows: RowChoices;
  private readonly remedy: string;

  /** Unless the file says whether it is an LTS, its first transition shows it. */
  constructor(
    readonly header: TransitionsHeader,
    private isLts: boolean | undefined,
  ) {
    this.rows = new RowChoices(header.hasChoices);
    const values = isLts ? "" : header.hasObservations ? " probability observation" : " probability";
    this.remedy = `a line is: state ${header.hasChoices ? "choice " : ""}target${values}`;
  }

  readLine(line: Line): void {
    const { header, remedy } = this;
    if (header.hasObservations && line.accept(DASH)) {
      this.readInitial(line);
      return;
    }
    const state = readStateNumber(line, header.states, remedy);
    // Storm's files have no count that would show a line to be cut short.
    if (atRow(line) && (header.entries !== undefined || !line.atEnd())) {
      this.readRow(line, state);
      return;
    }
    const choice = header.hasChoices ? readCount(line, "a choice's number", remedy) : 0;
    const target = readStateNumber(line, header.states, remedy);
    this.isLts ??= header.choices !== undefined && header.choices === header.entries && !atValue(line);
    const probability = this.isLts ? 1 : readProbability(line, remedy);
    if (header.hasObservations) readCount(line, "an observation", remedy);
    this.add(state, choice, target, probability, this.readAction(line));
  }

  /** Moves the transitions of positive probability into the draft. */
  *finish(durationOf: (state: number, choice: number, target: number) => number): Work<void> {
    for (let left = this.entries; left > 0; left -= BLOCK_ENTRIES) {
      const [block] = this.blocks.splice(0, 1);
      for (let at = 0, end = 4 * Math.min(left, BLOCK_ENTRIES); at < end; at += 4) {
        const duration = durationOf(block[at], block[at + 1], block[at + 2]);
        if (block[at + 3] !== IMPOSSIBLE)
          this.draft.edges.add(block[at], block[at + 2], duration, storedMax(duration, duration), block[at + 3]);
      }
      yield;
    }
  }

  private readInitial(line: Line): void {
    const remedy = "a POMDP's initial state is written: - - state - observation";
    line.expect("-", remedy);
    this.draft.initial = readStateNumber(line, this.header.states, remedy);
    this.hasInitial = true;
  }

  private readRow(line: Line, state: number): void {
    const choice = this.rows.next(state);
    const outcomes: [number, number][] = [];
    while (atValue(line)) {
      const probability = readProbability(line, this.remedy);
      line.expect(":", "a line is: state probability:target …");
      outcomes.push([readStateNumber(line, this.header.states, this.remedy), probability]);
    }
    const action = this.readAction(line);
    for (const [target, probability] of outcomes) this.add(state, choice, target, probability, action);
  }

  private readAction(line: Line): number {
    // A number here is one column too many, not an action.
    const hasAction = line.peek() > COLON && line.readWord(WORD_ENDS);
    expectEnd(line, this.remedy);
    return hasAction ? this.draft.actions.intern(line.word, line.start, line.end) : -1;
  }

  private add(state: number, choice: number, target: number, probability: number, action: number): void {
    const at = 4 * (this.entries++ % BLOCK_ENTRIES);
    if (at === 0) {
      requireMemory(4 * this.entries, `a graph of more than ${plural(this.entries, "transition")}`);
      this.blocks.push(new Int32Array(4 * BLOCK_ENTRIES));
    }
    const block = this.blocks[this.blocks.length - 1];
    block[at] = state;
    block[at + 1] = choice;
    block[at + 2] = target;
    block[at + 3] = probability > 0 ? action : IMPOSSIBLE;
    this.highest = Math.max(this.highest, state, target);
  }
}

function atValue(line: Line): boolean {
  return atNumber(line) || line.peek() === BRACKET;
}
