// A .lab file. PRISM: `0="init" 1="goal"`, then `STATE: INDEX...`. Storm: names between #DECLARATION and #END, then
// `STATE NAME...`.
import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { members } from "../../graph/bits.js";
import type { Draft } from "../../graph/draft.js";
import type { Input } from "../io/input.js";
import { type Line, wordEnds } from "../io/line.js";
import { readCount, readStateNumber } from "../numbered.js";
import { isBlank } from "./header.js";

const REMEDY = 'labels are declared as 0="init" 1="goal", or between #DECLARATION and #END';
const QUOTE = 34;
const NAME_ENDS = wordEnds("");

/** Storm's names are anything between blanks, even a lone quote mark. */
export function readLabelName(line: Line): boolean {
  const { bytes } = line;
  const isQuoted = line.peek() === QUOTE && bytes[line.at + 1] > 32;
  if (isQuoted && bytes.subarray(line.at + 1, line.lineEnd()).includes(QUOTE)) return line.readWord(NAME_ENDS);
  const start = line.at;
  while (bytes[line.at] > 32) line.at++;
  line.setWord(bytes, start, line.at);
  return line.at > start;
}

export class LabelReader {
  private stage: "start" | "names" | "prism" | "storm" = "start";
  private readonly byIndex = new Map<number, number>();

  constructor(
    private readonly draft: Draft,
    private readonly states: number,
  ) {}

  get hasDeclarations(): boolean {
    return this.stage === "prism" || this.stage === "storm";
  }

  readLine(line: Line): void {
    if (line.peek() === 35) {
      const keyword = line.rest().trim().toUpperCase();
      if (keyword === "#DECLARATION" && this.stage === "start") this.stage = "names";
      if (keyword === "#END" && this.stage === "names") this.stage = "storm";
    } else if (this.stage === "names") {
      while (readLabelName(line)) this.declare(line);
      if (!line.atEnd()) throw line.unexpected("a label", REMEDY);
    } else if (!line.atEnd()) {
      if (this.stage === "start") this.readIndices(line);
      else this.readState(line);
    }
  }

  finish(input: Input, isInitialGiven: boolean): void {
    if (!this.hasDeclarations) throw new DtgError("model", "the labels are not declared", { remedy: REMEDY });
    settleInitial(this.draft, input, isInitialGiven);
  }

  private declare(line: Line): number {
    return this.draft.labels.declare(line.word, line.start, line.end);
  }

  private readIndices(line: Line): void {
    while (!isBlank(line)) {
      const index = readCount(line, "a label's index", REMEDY);
      line.expect("=", REMEDY);
      if (!line.readWord(NAME_ENDS)) throw line.unexpected("a label", REMEDY);
      if (this.byIndex.has(index)) throw line.error(`the index ${index} is used twice`, REMEDY);
      this.byIndex.set(index, this.declare(line));
    }
    this.stage = "prism";
  }

  private readState(line: Line): void {
    const { labels } = this.draft;
    const state = readStateNumber(line, this.states, "a line starts with a state's number");
    if (this.stage === "prism") line.expect(":", "a line is: state: index index …");
    while (!isBlank(line)) {
      const declared = labels.sets.length;
      if (!readLabelName(line)) throw line.unexpected("a label", REMEDY);
      const proposition = this.stage === "prism" ? this.byIndex.get(Number(line.wordText())) : this.declare(line);
      if (proposition === undefined || proposition === declared)
        throw new DtgError("model", `the label ${quote(line.wordText())} is not declared`, { remedy: REMEDY });
      labels.add(state, proposition);
    }
  }
}

/** Acts on the labels that these tools give a meaning: `init` and `deadlock`. */
export function settleInitial(draft: Draft, input: Input, isInitialGiven: boolean): void {
  const names = draft.labels.table.names.toArray();
  const statesWith = (name: string): Generator<number> =>
    members(draft.labels.sets[names.indexOf(name)] ?? new Int32Array(0));
  const [initial, second] = statesWith("init");
  if (!isInitialGiven && (initial === undefined || second !== undefined)) {
    throw new DtgError("model", `${initial === undefined ? "no state has" : "several states have"} the label init`, {
      remedy: "name the initial state with --init",
    });
  }
  draft.initial = initial ?? 0;
  if (!statesWith("deadlock").next().done) {
    input.warnings.push(
      diagnostic(
        "ambiguous-name",
        'states labelled deadlock may have been given a loop; in a formula, "deadlock" in quotes is that label',
        { file: input.name },
      ),
    );
  }
}
