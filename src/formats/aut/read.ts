// Aldebaran: `des (INITIAL, TRANSITIONS, STATES)`, then `(FROM, LABEL, TO)` on each line. A label may be quoted.

import { latin1Bytes } from "../../base/bytes.js";
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError, type Place } from "../../base/errors.js";
import { plural } from "../../base/text.js";
import { IntList } from "../../graph/arrays.js";
import { Draft } from "../../graph/draft.js";
import { requireSize } from "../../graph/edge-list.js";
import type { Graph } from "../../graph/graph.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { type Line, wordEnds } from "../io/line.js";
import { readLines } from "../io/lines.js";
import { readCount, readStateNumber, requireCount, stateNames } from "../numbered.js";
import type { AutOptions } from "./options.js";
import { defaultTimeReader, timeLabelReader } from "./time-label.js";

const HEADER = "the first line is: des (initial state, transitions, states)";
const TRANSITION = 'a transition is written: (0, "label", 1)';
const MOST_WARNINGS = 3;
const KEYWORD_ENDS = wordEnds("(");
const [QUOTE, COMMA, SEMICOLON] = latin1Bytes('",;');

interface Header {
  readonly states: number;
  readonly transitions: number;
  readonly place: Place;
}

/** After a state's number, a fraction starts a distribution. */
function expectAfterState(line: Line, character: string, remedy: string): void {
  if (line.accept(character.charCodeAt(0))) return;
  const { at } = line;
  const isDistribution = /^\d+\/\d/.test(line.rest());
  line.at = at;
  if (!isDistribution) throw line.unexpected(`"${character}"`, remedy);
  throw line.error(
    "this is a probabilistic transition system",
    "write each outcome as a transition of its own",
    "model",
  );
}

function expectEnd(line: Line, remedy: string): void {
  line.accept(SEMICOLON);
  if (!line.atEnd()) throw line.unexpected("the end of the line", remedy);
}

function readHeader(line: Line, draft: Draft): Header {
  if (!line.readWord(KEYWORD_ENDS) || !line.wordIs("des")) throw line.error("the header is missing", HEADER);
  line.expect("(", HEADER);
  draft.initial = readCount(line, "the initial state", HEADER);
  expectAfterState(line, ",", HEADER);
  const transitions = readCount(line, "the number of transitions", HEADER);
  line.expect(",", HEADER);
  const states = readCount(line, "the number of states", HEADER);
  line.expect(")", HEADER);
  expectEnd(line, HEADER);
  requireSize(states, transitions);
  if (draft.initial < states) return { states, transitions, place: line.place(false) };
  throw new DtgError("model", `the initial state ${draft.initial} is not among the ${states} states`, {
    remedy: HEADER,
  });
}

/** A label can contain anything, so it runs up to the line's last comma. */
function readLabel(line: Line): void {
  const { bytes } = line;
  line.peek();
  let comma = line.lineEnd();
  while (comma >= line.at && bytes[comma] !== COMMA) comma--;
  let end = comma;
  while (end > line.at && bytes[end - 1] <= 32) end--;
  const isQuoted = bytes[line.at] === QUOTE;
  if (end <= line.at || (isQuoted && (end - line.at < 2 || bytes[end - 1] !== QUOTE)))
    throw line.unexpected("a label, a comma and a state", TRANSITION);
  line.setWord(bytes, line.at + Number(isQuoted), end - Number(isQuoted));
  line.at = comma + 1;
}

export async function read(input: Input, options: ReadOptions & AutOptions): Promise<Graph> {
  const draft = new Draft();
  const labelWarnings: Diagnostic[] = [];
  let lineNumber = 0;
  const timeOf =
    options.timeLabel === undefined
      ? defaultTimeReader((warning) =>
          labelWarnings.push(diagnostic("ambiguous-syntax", warning, { file: input.name, line: lineNumber })),
        )
      : timeLabelReader(options.timeLabel);
  const durations = new IntList();
  let header: Header | undefined;
  let highest = 0;
  await readLines(input, (line) => {
    if (line.atEnd()) return;
    if (!header) {
      header = readHeader(line, draft);
      return;
    }
    lineNumber = line.number;
    line.expect("(", TRANSITION);
    const from = readStateNumber(line, header.states, TRANSITION);
    line.expect(",", TRANSITION);
    readLabel(line);
    const action = line.start === line.end ? -1 : draft.actions.intern(line.word, line.start, line.end);
    if (action === durations.length) durations.push(options.duration ?? timeOf(line.wordText()) ?? 0);
    const to = readStateNumber(line, header.states, TRANSITION);
    expectAfterState(line, ")", TRANSITION);
    expectEnd(line, TRANSITION);
    const duration = action < 0 ? (options.duration ?? 0) : durations.items[action];
    draft.edges.add(from, to, duration, duration, action);
    highest = Math.max(highest, from, to);
  });
  if (!header) throw new DtgError("model", "the file is empty", { remedy: HEADER });
  const { states, transitions, place } = header;
  requireCount(draft.edges.count, transitions, "transition", place);
  input.warnings.push(...labelWarnings.slice(0, MOST_WARNINGS));
  if (labelWarnings.length > MOST_WARNINGS)
    input.warnings.push(
      diagnostic(
        "ambiguous-syntax",
        `the like goes for ${plural(labelWarnings.length - MOST_WARNINGS, "other label")}`,
        {
          file: input.name,
        },
      ),
    );
  const names = stateNames(states, transitions, place);
  if (Math.max(highest, draft.initial) < states - 1)
    input.warnings.push(
      diagnostic("incomplete", `the header promises ${states} states, but none above ${highest} has a transition`, {
        file: input.name,
      }),
    );
  return finishDraft(draft, input, options, { names });
}
