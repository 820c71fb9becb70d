// The page: it checks the files whenever they change, and shows what the worker answers.
import type { Place } from "../../base/errors.js";
import { formatCount } from "../../base/text.js";
import type { Progress } from "../../base/work.js";
import { describeChecked, tallyOf } from "../../report/text.js";
import { type Example, NO_SUITE, type Project } from "../project.js";
import type { Problem } from "../worker/main.js";
import type { Summary, TraceSource } from "../worker/workbench.js";
import { Checker } from "./checker.js";
import { dataOf, element, fill, find, setAvailable } from "./dom.js";
import { type EditedFile, Editor } from "./editor.js";
import { type Mark, problemMarks, summaryMarks } from "./marks.js";
import { OptionsForm } from "./options-form.js";
import { Simulator } from "./simulator.js";
import { problemBox, showVerdicts, type VerdictHandlers } from "./verdicts.js";

/** An example as the user has left it. */
interface Desk {
  readonly model: EditedFile;
  readonly suite: EditedFile;
  settings: Record<string, unknown>;
  /** Whether another model has taken the place of the one that was checked last. */
  hasOtherModel?: boolean;
  /** The result whose trace was chosen last. */
  shown?: string;
}

const TYPING_PAUSE_MS = 400;
const BLANK: Example = {
  title: "An empty model",
  group: "Start here",
  model: { name: "model", text: "" },
  suite: NO_SUITE,
  settings: {},
};

const given = dataOf<Project | null>("project");
const examples = [
  ...(given ? [{ ...given, title: given.model.name, group: "Your files" }] : []),
  ...dataOf<Example[]>("examples"),
  BLANK,
];
const desks = new Map<Example, Desk>();
const model = new Editor("model", { onEdit: onModelEdit, onProblem: showRefusal });
const suite = new Editor("suite", { onEdit: checkSoon, onProblem: showRefusal });
const optionsForm = new OptionsForm(check);
const simulator = new Simulator();
const actions: VerdictHandlers = { showTrace, goTo: (place) => editorOf(place)?.goTo(place) };

let desk: Desk;
let checker: Checker | undefined;
let project: Project;
let summary: Summary | undefined;
let timer: number | undefined;

function setStatus(text: string): void {
  find("#status").textContent = text;
}

function editorOf({ file }: Place): Editor | undefined {
  return file === project.model.name ? model : file === project.suite.name ? suite : undefined;
}

function showMarks(marks: readonly Mark[]): void {
  for (const editor of [model, suite])
    editor.mark(marks.filter(({ place }) => place.line !== undefined && editorOf(place) === editor));
}

/** Of a file to open or a step to take. The verdicts still stand. */
function showRefusal(problem: Problem): void {
  fill(find("#problem"), problemBox(problem, actions)).scrollIntoView({ block: "nearest" });
  simulator.resume();
}

function showProblem(problem: Problem): void {
  if (summary) {
    showRefusal(problem);
    return;
  }
  fill(find("#problem"), problemBox(problem, actions));
  setStatus("Not checked");
  showMarks(problemMarks(problem));
}

function clearResults(): void {
  for (const part of ["#problem", "#verdicts"]) fill(find(part));
  for (const part of ["#simulator", "#graph"]) find(part).hidden = true;
}

function showProgress({ phase, done }: Progress): void {
  const status = { explore: `Exploring: ${formatCount(done)} states…`, walk: `Walking: ${formatCount(done)} steps…` };
  if (!summary) setStatus(phase === "explore" || phase === "walk" ? status[phase] : "Checking…");
}

function showBusy(isBusy: boolean): void {
  setAvailable(find("#cancel"), isBusy);
  document.body.classList.toggle("busy", isBusy);
}

function begin(origin: TraceSource): Promise<void> {
  const result = typeof origin === "number" ? summary?.results[origin] : undefined;
  const title = result ? `A ${result.traceKind} for “${result.name}”` : origin && "The way to the finding";
  return simulator.begin(checker as Checker, origin, title || undefined);
}

function showTrace(origin: TraceSource): void {
  desk.shown = typeof origin === "number" ? summary?.results[origin].name : undefined;
  void begin(origin).then(() => find("#caption").scrollIntoView({ block: "nearest" }));
}

/** The trace that was chosen before, or else the first of something wrong. */
function firstShown({ results, finding }: Summary): TraceSource {
  if (finding) return "finding";
  const chosen = results.findIndex(({ name, traceKind }) => traceKind && name === desk.shown);
  const failing = results.findIndex(({ verdict, traceKind }) => traceKind && verdict === "fails");
  return [chosen, failing].find((index) => index >= 0);
}

/** What belongs to an earlier text stays in sight, faded, so that the page does not jump while one types. */
function stop(): void {
  clearTimeout(timer);
  checker?.stop();
  for (const part of ["#verdicts", "#simulator", "#graph"]) find(part).inert = true;
}

async function check(): Promise<void> {
  stop();
  summary = undefined;
  setStatus("Checking…");
  // An error finds its editor by the file's name.
  const name = suite.file.name === model.file.name ? `suite/${suite.file.name}` : suite.file.name;
  project = { model: model.file, suite: { ...suite.file, name }, settings: desk.settings };
  checker = new Checker({ onBusy: showBusy, onProgress: showProgress, onProblem: showProblem });
  const isEmpty = project.model.text.trim() === "";
  if (desk.hasOtherModel && !isEmpty) {
    // A --format was meant for the model before.
    const { format, ...others } = desk.settings;
    if (format && (await checker.ask("tellsItsFormat", project.model))) desk.settings = others;
    desk.hasOtherModel = false;
    project = { ...project, settings: desk.settings };
  }
  optionsForm.show(await checker.ask("options", project), desk.settings);
  if (isEmpty) {
    clearResults();
    showMarks([]);
    setStatus("Write a model, or pick an example");
    return;
  }
  summary = await checker.ask("check", project);
  const tally = summary.results.length > 0 ? `${tallyOf(summary.results, summary.errors)} · ` : "";
  setStatus(`${tally}${describeChecked(summary)}`);
  fill(find("#problem"));
  showMarks(summaryMarks(summary, project.model.name));
  showVerdicts(summary, actions);
  find("#verdicts").inert = false;
  await begin(firstShown(summary));
}

function checkSoon(): void {
  stop();
  setStatus("Checking…");
  timer = window.setTimeout(check, TYPING_PAUSE_MS);
}

function onModelEdit(isOtherFile: boolean): void {
  desk.hasOtherModel ||= isOtherFile;
  checkSoon();
}

function cancel(): void {
  if (!checker?.isBusy) return;
  stop();
  setStatus("Cancelled");
}

function open(example: Example): void {
  desk = desks.get(example) ?? {
    model: model.opened(example.model),
    suite: suite.opened(example.suite),
    settings: { ...example.settings },
  };
  desks.set(example, desk);
  model.show(desk.model);
  suite.show(desk.suite);
  clearResults();
  void check();
}

const menu = find<HTMLSelectElement>("#example");
for (const label of new Set(examples.map(({ group }) => group))) {
  const entries = examples.flatMap(({ title, group }, index) => (group === label ? new Option(title, `${index}`) : []));
  menu.append(element("optgroup", { label }, ...entries));
}
menu.onchange = () => open(examples[Number(menu.value)]);
find("#check").onclick = check;
find("#cancel").onclick = cancel;
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) void check();
  if (key === "Escape") cancel();
});
addEventListener("beforeunload", (event) => {
  if ([...desks.values()].some((one) => !one.model.isSaved || !one.suite.isSaved)) event.preventDefault();
});
open(examples[0]);
