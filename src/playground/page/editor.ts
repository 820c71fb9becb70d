// One file: its editor, the marks in it, and opening and saving.
import { defaultKeymap, history, historyKeymap, invertedEffects } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Place } from "../../base/errors.js";
import { formatBytes, quote } from "../../base/text.js";
import { MOST_FILE_BYTES, type TextFile } from "../project.js";
import type { Problem } from "../worker/main.js";
import { element, find } from "./dom.js";
import { highlighting } from "./highlight.js";
import type { Mark } from "./marks.js";

/** A file with its edits and their history. */
export interface EditedFile {
  state: EditorState;
  isSaved: boolean;
}

interface Listener {
  /** `isOtherFile` if all of the text was replaced. */
  onEdit(isOtherFile: boolean): void;
  onProblem(problem: Problem): void;
}

const PLACEHOLDERS = {
  model: "Write or paste a model. A step looks like this:  off -> on 2",
  suite:
    "One requirement a line, such as:  alive: AG !deadlock\nWith none here, those in the model's own file are checked.",
};

const renaming = StateEffect.define<string>();
const fileName = StateField.define<string>({
  create: () => "",
  update: (name, { effects }) => effects.reduce((last, effect) => (effect.is(renaming) ? effect.value : last), name),
});

const renames = ({ effects }: Transaction): boolean => effects.some((effect) => effect.is(renaming));

function replacesAll(transaction: Transaction): boolean {
  const { doc, selection } = transaction.startState;
  const isEdit = transaction.isUserEvent("input") || transaction.isUserEvent("delete");
  return isEdit && doc.length > 0 && selection.main.to - selection.main.from === doc.length;
}

/** New text gets a name without an extension, so that its content tells its format. Undoing brings the old name back. */
function naming(name: string, nameOfNewText: string): Extension {
  return [
    fileName.init(() => name),
    EditorState.transactionExtender.of((edit) => (replacesAll(edit) ? { effects: renaming.of(nameOfNewText) } : null)),
    invertedEffects.of((edit) => (renames(edit) ? [renaming.of(edit.startState.field(fileName))] : [])),
  ];
}

/** Undefined for what is not text. */
function decoded(bytes: Uint8Array): string | undefined {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

export class Editor {
  private readonly section: HTMLElement;
  private readonly view: EditorView;
  private current!: EditedFile;

  constructor(
    private readonly kind: "model" | "suite",
    private readonly listener: Listener,
  ) {
    this.section = find(`#${kind}`);
    this.view = new EditorView({ parent: find(".editor", this.section) });
    const picker = find<HTMLInputElement>("input", this.section);
    find(".open-file", this.section).onclick = () => picker.click();
    find(".save-file", this.section).onclick = () => this.save();
    picker.onchange = async () => {
      for (const file of picker.files ?? []) await this.open(file);
      picker.value = "";
    };
  }

  get file(): TextFile {
    return { name: this.view.state.field(fileName), text: this.view.state.doc.toString() };
  }

  opened({ name, text }: TextFile): EditedFile {
    const extensions = [
      naming(name, this.kind),
      lineNumbers(),
      lintGutter(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      highlighting(this.kind),
      placeholder(PLACEHOLDERS[this.kind]),
      // Ctrl+Enter belongs to the page, and so does Tab.
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-labelledby": `${this.kind}-title` }),
      EditorView.updateListener.of(({ state, docChanged, transactions }) => {
        this.current.state = state;
        if (!docChanged) return;
        this.current.isSaved = false;
        this.showName();
        this.listener.onEdit(transactions.some(renames));
      }),
    ];
    return { state: EditorState.create({ doc: text, extensions }), isSaved: true };
  }

  show(current: EditedFile): void {
    this.current = current;
    this.view.setState(current.state);
    this.view.scrollDOM.scrollTo(0, 0);
    this.showName();
  }

  mark(marks: readonly Mark[]): void {
    const diagnostics = marks.map(({ place, severity, message }) => ({ ...this.rangeOf(place), severity, message }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(place: Place): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(place).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** Without an end, the word at the column, or without that the line. */
  private rangeOf({ line = 1, column, endColumn }: Place): { from: number; to: number } {
    const { state } = this.view;
    const { from, to } = state.doc.line(Math.max(1, Math.min(line, state.doc.lines)));
    if (column === undefined) return { from, to };
    const start = Math.min(from + column - 1, to);
    const end = endColumn === undefined ? (state.wordAt(start)?.to ?? 0) : from + endColumn - 1;
    return { from: start, to: Math.min(to, Math.max(start + 1, end)) };
  }

  private showName(): void {
    const name = this.view.state.field(fileName);
    Object.assign(find(".name", this.section), { textContent: name, title: name });
  }

  private async open(file: File): Promise<void> {
    const text = file.size > MOST_FILE_BYTES ? undefined : decoded(new Uint8Array(await file.arrayBuffer()));
    if (text === undefined) {
      const reason = `${quote(file.name)} is not UTF-8 text of at most ${formatBytes(MOST_FILE_BYTES)}`;
      this.listener.onProblem({ reason, place: undefined, remedy: "dtg check reads any size and encoding" });
      return;
    }
    // As an edit, so that it can be undone.
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, effects: renaming.of(file.name), selection: { anchor: 0 }, scrollIntoView: true });
    this.current.isSaved = true;
  }

  private save(): void {
    const { name, text } = this.file;
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    element("a", { href, download: name }).click();
    this.current.isSaved = true;
  }
}
