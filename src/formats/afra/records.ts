// The records of an export, in any order, inside <transitionsystem>:
//   <state id="1_0" atomicpropositions="p,q,"> actors </state>
//   <transition source="1_0" destination="2_0"> <messageserver owner= title=/> or <time value=/> </transition>
// A transition with neither takes no time, and has no action.
// The insides of states, which are most of the file, are skimmed by a kernel.
import { DtgError, placed } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { grown, IntList } from "../../graph/arrays.js";
import { Draft } from "../../graph/draft.js";
import { storedMax } from "../../graph/duration.js";
import type { Kernels } from "../../graph/kernels.js";
import { type KernelBuild, Memory } from "../../graph/memory.js";
import type { RecordParser } from "../io/feed.js";
import { textOf, wordEnds } from "../io/line.js";
import { ColumnReader } from "./columns.js";
import { RecordPattern } from "./pattern.js";
import { malformed, NEEDS_MORE, XmlCursor } from "./xml.js";

const LIST_ENDS = wordEnds(",");

export class RecordReader implements RecordParser {
  readonly record = "XML element";
  readonly draft = new Draft();
  readonly variables: ColumnReader;
  /** The states in the order of their records. */
  readonly declared = new IntList();
  /** Pairs of a state and the line of a transition that named it before it had a record. */
  readonly awaited = new IntList();
  isDeclared = new Uint8Array(64);
  root: "ahead" | "open" | "closed" = "ahead";
  isCut = false;
  /** Whether transitions have times; whether time passes in steps of its own, as in TTS semantics. */
  isTimed = false;
  hasTimeSteps = false;
  hasSilentSteps = false;
  line = 1;
  private readonly xml = new XmlCursor();
  private readonly memory: Memory;
  private readonly kernels: Kernels;
  private readonly stateTag: RecordPattern;
  private readonly messageStep: RecordPattern;
  private readonly timeStep: RecordPattern;
  private readonly silentStep: RecordPattern;
  /** Where an action's name, `owner.TITLE`, is put together. */
  private action = new Uint8Array(256);
  private linesCountedTo = 0;

  constructor(
    private readonly file: string,
    wanted: ReadonlySet<string> | undefined,
    engine: KernelBuild | undefined,
    /** At least this many are to be read. A small export is not worth WebAssembly. */
    bytes = 0,
  ) {
    const { xml } = this;
    this.memory = new Memory(bytes, engine);
    this.variables = new ColumnReader(xml, wanted, this.memory);
    this.kernels = this.memory.kernelsFor([this.variables.notes]);
    const pattern = (...names: string[]): RecordPattern => new RecordPattern(names, xml, this.kernels, this.memory);
    this.stateTag = pattern("id", "atomicpropositions");
    this.messageStep = pattern("source", "destination", "owner", "title");
    this.timeStep = pattern("source", "destination", "value");
    this.silentStep = pattern("source", "destination");
  }

  allocate(length: number): Uint8Array {
    return this.memory.take(Uint8Array, length);
  }

  consume(bytes: Uint8Array, end: number, isLast: boolean): number {
    const { xml } = this;
    Object.assign(xml, { bytes, at: 0, end });
    this.variables.retract();
    this.linesCountedTo = 0;
    let used = 0;
    try {
      while (xml.skipBlanks()) {
        this.readRecord();
        used = xml.at;
      }
      // A final CR waits, so that a CRLF counts as one line end.
      used = !isLast && bytes[end - 1] === 13 ? end - 1 : end;
    } catch (error) {
      if (error !== NEEDS_MORE) throw placed(error, { file: this.file, line: this.lineAt(Math.min(end, xml.at)) });
      this.isCut = isLast;
    }
    this.lineAt(used);
    return used;
  }

  /** Notes a state's record. */
  declare(state: number): void {
    if (state >= this.isDeclared.length) this.isDeclared = grown(this.isDeclared, state + 1);
    if (this.isDeclared[state]) throw malformed(`the state ${quote(this.draft.states.names.at(state))} occurs twice`);
    this.isDeclared[state] = 1;
    this.declared.push(state);
  }

  private lineAt(position: number): number {
    if (position > this.linesCountedTo) {
      this.line += this.kernels.countLineEnds(this.xml.bytes, this.linesCountedTo, position);
      this.linesCountedTo = position;
    }
    return this.line;
  }

  private readRecord(): void {
    const { xml } = this;
    const start = xml.at;
    if (this.root !== "open") this.readSlowly(start);
    else if (xml.bytes[start + 1] === 115 && this.stateTag.match()) this.addState(start);
    else if (this.messageStep.match()) this.addTransition(this.messageStep);
    else if (this.timeStep.match()) this.addTransition(this.timeStep);
    else this.readSlowly(start);
  }

  private readSlowly(start: number): void {
    const { xml } = this;
    xml.readTag();
    if (this.root === "open" && xml.opens("state")) this.readState(start);
    else if (this.root === "open" && xml.opens("transition")) this.readTransition(start);
    else if (this.root === "ahead" && xml.opens("transitionsystem")) this.root = xml.isEmpty ? "closed" : "open";
    else if (this.root !== "closed" && xml.closes("transitionsystem")) this.root = "closed";
    else throw this.misplaced();
  }

  private misplaced(): DtgError {
    const name = this.xml.tagName();
    if (this.root === "ahead") {
      const reason = name.includes("report")
        ? "this is Afra's model-checking report, not its state space"
        : `the root is <${name}>, not <transitionsystem>`;
      return new DtgError("usage", reason, {
        remedy: "give the .statespace or statespace.xml file that the same run exports",
      });
    }
    if (/^(?:probabilistictransition|timetransition|choice)$/.test(name)) {
      return new DtgError("model", "this is a probabilistic state space", {
        remedy: "export a model without probabilistic choice",
      });
    }
    return malformed(
      `unexpected <${this.xml.isClosing ? "/" : ""}${name}>${this.root === "closed" ? " after the end" : ""}`,
    );
  }

  private attributes(...names: string[]): string[] {
    return names.map((name) => {
      this.xml.requireAttribute(name);
      return this.xml.valueText();
    });
  }

  private readState(start: number): void {
    if (this.xml.findAttribute("now")) this.hasTimeSteps = true;
    this.stateTag.accept(this.attributes("id", "atomicpropositions"), start);
    this.addState(start);
  }

  private readTransition(start: number): void {
    const { xml } = this;
    const ends = this.attributes("source", "destination");
    this.isTimed ||= xml.findAttribute("executionTime");
    const { isEmpty } = xml;
    if (!isEmpty) xml.nextTag();
    if (isEmpty || xml.closes("transition")) {
      const step = this.silentStep;
      step.take(ends);
      this.hasSilentSteps = true;
      this.draft.edges.add(this.mention(step, 0), this.mention(step, 1), 0, 0, -1);
      return;
    }
    const isTime = xml.opens("time");
    if (!isTime && !xml.opens("messageserver")) throw this.misplaced();
    const details = isTime ? this.attributes("value") : this.attributes("owner", "title");
    if (!xml.isEmpty) this.readEnd(xml.tagName());
    this.readEnd("transition");
    const step = isTime ? this.timeStep : this.messageStep;
    step.accept([...ends, ...details], start);
    this.addTransition(step);
  }

  private readEnd(name: string): void {
    this.xml.nextTag();
    if (!this.xml.closes(name)) throw this.misplaced();
  }

  /** The start tag has been read. Nothing is added until the end tag has been seen. */
  private addState(start: number): void {
    const { xml, draft, stateTag } = this;
    if (stateTag.start(0) === stateTag.end(0)) throw malformed("a state has an empty id");
    if (xml.bytes[xml.at - 2] !== 47) this.skimState();
    if (this.declared.length === 0 && /<pc[\s/>]/.test(textOf(xml.bytes, start, xml.at))) this.hasTimeSteps = true;
    this.variables.endState();
    const { bytes } = stateTag;
    const state = draft.states.intern(bytes, stateTag.start(0), stateTag.end(0));
    this.declare(state);
    for (let at = stateTag.start(1), end = stateTag.end(1); at < end; at++) {
      const first = at;
      while (at < end && LIST_ENDS[bytes[at]] === 0) at++;
      if (at > first) draft.labels.add(state, draft.labels.declare(bytes, first, at));
    }
  }

  private skimState(): void {
    const { xml, variables } = this;
    variables.startState();
    for (;;) {
      const stop = this.kernels.skimState(xml.bytes, xml.at, xml.end, variables.known, variables.notes);
      variables.readNoted();
      xml.at = stop;
      if (xml.skipMarkup()) continue;
      xml.readTag();
      if (xml.closes("state")) return;
      if (xml.opens("state") || xml.opens("transition")) throw malformed("a <state> is never closed");
      if (xml.opens("rebec") || xml.opens("variable")) variables.learn(stop);
    }
  }

  private addTransition(step: RecordPattern): void {
    const isTime = step === this.timeStep;
    const duration = isTime ? this.durationOf(step) : 0;
    this.hasTimeSteps ||= isTime;
    this.draft.edges.add(
      this.mention(step, 0),
      this.mention(step, 1),
      duration,
      duration,
      isTime ? -1 : this.actionOf(step),
    );
  }

  private durationOf(step: RecordPattern): number {
    const text = textOf(step.bytes, step.start(2), step.end(2));
    const duration = /^-?\d[\d.e+]*$/i.test(text) ? Number(text) : Number.NaN;
    if (!Number.isFinite(duration)) throw malformed(`${quote(text)} is not a duration`);
    return storedMax(duration, duration);
  }

  private actionOf(step: RecordPattern): number {
    const needed = step.end(2) - step.start(2) + step.end(3) - step.start(3) + 1;
    if (needed > this.action.length) this.action = grown(this.action, needed);
    const { action } = this;
    const { bytes } = step;
    let length = 0;
    for (let at = step.start(2), end = step.end(2); at < end; at++) action[length++] = bytes[at];
    action[length++] = 46;
    for (let at = step.start(3), end = step.end(3); at < end; at++) action[length++] = bytes[at];
    return this.draft.actions.intern(action, 0, length);
  }

  private mention(step: RecordPattern, value: number): number {
    const { states } = this.draft;
    const known = states.count;
    const state = states.intern(step.bytes, step.start(value), step.end(value));
    if (state === known) {
      this.awaited.push(state);
      this.awaited.push(this.lineAt(this.xml.at));
    }
    return state;
  }
}
