// Rewards: on each line `STATE REWARD`, `STATE [CHOICE] TARGET REWARD`, or a row. PRISM's start with a line of counts,
// and Storm's may start with the kind of model.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { IntList } from "../../graph/arrays.js";
import { storedMax } from "../../graph/duration.js";
import { KeyTable } from "../../graph/key-table.js";
import { type Line, wordEnds } from "../io/line.js";
import { readCount, readStateNumber, requireCount } from "../numbered.js";
import { expectEnd, isBlank, readCounts, type TransitionsHeader } from "./header.js";
import { atNumber, atRow, RowChoices, readValue } from "./values.js";

const WORD_ENDS = wordEnds("#");

export function readReward(line: Line, remedy: string): number {
  const reward = readValue(line);
  if (Number.isFinite(reward)) return reward;
  throw line.unexpected("a reward", remedy);
}

export class Rewards {
  private readonly keys = new KeyTable(3);
  private readonly values = new IntList();
  /** The line of each reward, until a transition has used it. */
  private readonly unusedAt = new IntList();
  /**
   * PRISM gives a Markov chain one transition for each action between two states, and lists their rewards in the same
   * order, without the actions or the zeros. Such a reward's turn stands in its key in place of a choice.
   */
  private readonly goesByTurn: boolean;
  /** At the first reward between two states: how many there are, and how many transitions have asked for one. */
  private readonly given = new IntList();
  private readonly asked = new IntList();
  private readonly key = new Int32Array(3);
  private readonly rows: RowChoices;
  private readonly remedy: string;
  private header: TransitionsHeader | undefined;
  private file = "";
  private doubt: Diagnostic | undefined;

  constructor(
    private readonly model: TransitionsHeader,
    private readonly isForStates: boolean,
  ) {
    this.goesByTurn = !isForStates && !model.hasChoices && model.entries !== undefined;
    this.rows = new RowChoices(model.hasChoices);
    this.remedy = `a line is: state ${isForStates ? "" : model.hasChoices ? "choice target " : "target "}reward`;
  }

  /** For a state's reward, `choice` and `target` are 0. */
  take(state: number, choice: number, target: number): number {
    let index = this.values.length === 0 ? -1 : this.keys.find(this.keyOf(state, choice, target), 0);
    if (index < 0) return 0;
    const turn = this.goesByTurn ? this.asked.items[index]++ : 0;
    if (turn > 0) index = this.keys.find(this.keyOf(state, turn, target), 0);
    if (index < 0) {
      this.doubt ??= diagnostic(
        "assumed",
        `there are fewer rewards than parallel transitions from state ${state} to ${target}, ` +
          "and the file does not say which action has which; the first ones take the rewards, and the others 0",
        { file: this.file },
      );
      return 0;
    }
    this.unusedAt.items[index] = 0;
    return this.values.items[index];
  }

  readLine(line: Line): void {
    if (isBlank(line)) return;
    const { model, remedy, isForStates } = this;
    const isFirst = this.file === "";
    this.file = line.file;
    if (isFirst && this.readHeader(line)) return;
    const state = readStateNumber(line, model.states, remedy);
    if (this.header && !isForStates && atRow(line)) {
      this.readRow(line, state);
    } else {
      const choice = model.hasChoices && !isForStates ? readCount(line, "a choice's number", remedy) : 0;
      const target = isForStates ? 0 : readStateNumber(line, model.states, remedy);
      const reward = readReward(line, remedy);
      expectEnd(line, remedy);
      this.add(state, choice, target, reward, line.number);
    }
  }

  requireWhole(): void {
    if (this.header) requireCount(this.values.length, this.header.entries ?? 0, "reward", this.header.place);
  }

  /** For when every transition has taken its reward. Returns the warnings. */
  requireAllUsed(): Diagnostic[] {
    const line = this.unusedAt.view().find((number) => number > 0);
    if (line === undefined) return this.doubt ? [this.doubt] : [];
    throw new DtgError("model", "this reward belongs to no transition", {
      place: { file: this.file, line },
      remedy: "export both files from one model",
    });
  }

  /** Says whether the line is a header. */
  private readHeader(line: Line): boolean {
    const { model } = this;
    if (model.entries === undefined) return /[a-z]/i.test(String.fromCharCode(line.peek()));
    this.header = readCounts(line);
    if (this.header.states === model.states) return true;
    throw new DtgError("model", `these rewards are for ${this.header.states} states, not ${model.states}`, {
      remedy: "export both from one model",
    });
  }

  private readRow(line: Line, state: number): void {
    const remedy = "a line is: state reward:target …";
    const choice = this.rows.next(state);
    while (atNumber(line)) {
      const reward = readReward(line, remedy);
      line.expect(":", remedy);
      this.add(state, choice, readStateNumber(line, this.model.states, remedy), reward, line.number);
    }
    // The choice's action, which the transitions have too.
    if (line.peek() > 64) line.readWord(WORD_ENDS);
    expectEnd(line, remedy);
  }

  private add(state: number, choice: number, target: number, reward: number, line: number): void {
    const index = this.keys.intern(this.keyOf(state, choice, target), 0);
    if (index < this.values.length) {
      if (!this.goesByTurn) throw new DtgError("model", "this reward is given twice", { remedy: "keep one" });
      this.keys.intern(this.keyOf(state, this.given.items[index]++, target), 0);
    }
    this.values.push(storedMax(reward, reward));
    this.unusedAt.push(line);
    if (!this.goesByTurn) return;
    this.given.push(1);
    this.asked.push(0);
  }

  private keyOf(state: number, choice: number, target: number): Int32Array {
    [this.key[0], this.key[1], this.key[2]] = [state, choice, target];
    return this.key;
  }
}
