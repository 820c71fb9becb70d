// A run as the report's timeline, and the steps that can follow the one that is selected. A trace is such a run too.
import { formatCount, listSome, plural } from "../../base/text.js";
import { TIMELINE_SCRIPT } from "../../report/html/timeline.js";
import type { NextStep } from "../worker/simulation.js";
import type { ShownPath, SimulatorView, TraceSource } from "../worker/workbench.js";
import type { Checker } from "./checker.js";
import { element, fill, find, setAvailable } from "./dom.js";
import { GraphView } from "./graph-view.js";
import { markShown } from "./verdicts.js";

const OWN_RUN = "Your run";
const ENDINGS = {
  deadlock: "None: this state is a deadlock.",
  finding: "None: the model stops at the finding.",
  log: "None: the log ends here.",
  unexplored: "Not known: what follows this state was not explored.",
};
/** How much longer than its least a random step takes at most, if nothing bounds it. */
const RANDOM_WAIT = 10;

const animateTimeline = new Function(TIMELINE_SCRIPT);
const randomBelow = (limit: number): number => Math.floor(Math.random() * limit);

function durationField({ min, max, taken = min }: NextStep, event: string): HTMLInputElement {
  const limits = { min: `${min}`, ...(max < Infinity && { max: `${max}` }) };
  return element("input", {
    type: "number",
    required: true,
    ...limits,
    value: `${taken}`,
    ariaLabel: `Time for ${event}`,
  });
}

export class Simulator {
  private readonly section = find("#simulator");
  private readonly choices = find("#choices");
  private readonly graphView = new GraphView((state) => this.enter(state));
  private checker!: Checker;
  private at = 0;
  /** Of the selected step; undefined while the worker is asked for it. */
  private view: SimulatorView | undefined;
  /** Counts what the user has asked for, so that an answer which has been overtaken is dropped. */
  private turn = 0;
  private isChanging = false;

  constructor() {
    find("#restart").onclick = () => this.begin(this.checker, undefined);
    find("#back").onclick = () => this.move(-1);
    find("#forward").onclick = () => this.move(1);
    find("#random").onclick = () => this.takeAny();
    // The timeline's own script has shown the state by the time that the click arrives here.
    find("#timeline").onclick = ({ target }) => {
      const { step } = (target as HTMLElement).dataset;
      if (step !== undefined && !this.isChanging) void this.select(Number(step));
    };
    this.section.onkeydown = (event) => this.onKey(event);
  }

  async begin(checker: Checker, origin: TraceSource, title = OWN_RUN): Promise<void> {
    this.checker = checker;
    await this.show(checker.ask("begin", origin), origin, title);
  }

  /** The worker has refused to change the run, which stays as it is. */
  resume(): void {
    this.isChanging = false;
  }

  private stepButtons(): HTMLElement[] {
    return [...this.section.querySelectorAll<HTMLElement>(".timeline button")];
  }

  private async show(asked: Promise<ShownPath>, origin: TraceSource, title: string): Promise<void> {
    const turn = ++this.turn;
    this.isChanging = true;
    const { timeline, steps, time } = await asked;
    if (turn !== this.turn) return;
    this.isChanging = false;
    markShown(origin);
    fill(find("#problem"));
    Object.assign(this.section, { hidden: false, inert: false });
    // The report's templates have escaped every text in it.
    find("#timeline").innerHTML = timeline;
    animateTimeline();
    const last = this.stepButtons().length - 1;
    const extent = `${plural(steps, "step")}, to time ${time}${last < steps ? `; the first ${formatCount(last)} are drawn` : ""}`;
    const rest = steps === 0 ? ". Pick a next step." : `: ${extent}. Select a step to go on from it.`;
    fill(find("#caption"), element("strong", {}, title), rest);
    await this.select(last);
  }

  private async select(at: number): Promise<void> {
    const turn = ++this.turn;
    const buttons = this.stepButtons();
    [this.at, this.view] = [at, undefined];
    // One stop for Tab, however long the run.
    for (const [index, button] of buttons.entries()) button.tabIndex = index === at ? 0 : -1;
    setAvailable(find("#back"), at > 0);
    setAvailable(find("#forward"), at < buttons.length - 1);
    this.choices.ariaBusy = "true";
    const view = await this.checker.ask("view", at);
    if (turn !== this.turn) return;
    this.view = view;
    this.choices.ariaBusy = "false";
    setAvailable(find("#random"), view.choices.length > 0);
    this.showChoices(view);
    this.graphView.show(view);
  }

  private showChoices({ choices, unlisted, ending }: SimulatorView): void {
    const hadFocus = this.choices.contains(document.activeElement);
    fill(
      this.choices,
      element("strong", {}, "Next steps"),
      element("div", {}, ...choices.map((choice, index) => this.choiceRow(choice, index))),
      ending && element("p", { className: "soft" }, ENDINGS[ending]),
      unlisted > 0 && element("p", { className: "soft" }, `and ${formatCount(unlisted)} more`),
    );
    if (hadFocus) (this.choices.querySelector("button") ?? this.choices).focus({ preventScroll: true });
  }

  private choiceRow(choice: NextStep, index: number): HTMLElement {
    const { event, min, max, target, changes, taken, edge } = choice;
    const field = min < max && durationField(choice, event);
    const effect = `→ ${target}${changes.length > 0 ? `: ${listSome(changes)}` : ""}`;
    const range = max === Infinity ? `${min} or more` : `${min} to ${max}`;
    const row = element(
      "form",
      { className: taken === undefined ? "choice" : "choice taken" },
      element("button", {}, element("strong", {}, event), element("span", { className: "soft" }, effect)),
      field
        ? element("label", { className: "soft" }, field, range)
        : element("span", { className: "soft" }, min > 0 && `+${min}`),
    );
    row.onsubmit = (submit) => {
      submit.preventDefault();
      this.take(index, field ? field.valueAsNumber : min);
    };
    for (const type of ["pointerenter", "focusin"]) row.addEventListener(type, () => this.graphView.preview(edge));
    for (const type of ["pointerleave", "focusout"])
      row.addEventListener(type, () => this.graphView.preview(undefined));
    return row;
  }

  /** The step that the run takes anyway leaves the rest of it as it is. */
  private take(index: number, duration: number): void {
    if (!this.view || this.isChanging) return;
    if (this.view.choices[index].taken === duration && this.at < this.stepButtons().length - 1) {
      this.move(1);
      return;
    }
    void this.show(this.checker.ask("take", this.at, index, duration), undefined, OWN_RUN);
  }

  private takeAny(): void {
    if (!this.view?.choices.length) return;
    const index = randomBelow(this.view.choices.length);
    const { min, max } = this.view.choices[index];
    this.take(index, min + randomBelow((max < Infinity ? max - min : RANDOM_WAIT) + 1));
  }

  private enter(state: number): void {
    const index = this.view?.choices.findIndex(({ to }) => to === state) ?? -1;
    this.choices.querySelectorAll("form")[index]?.requestSubmit();
  }

  private move(by: number): void {
    this.stepButtons()[this.at + by]?.click();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.altKey || event.metaKey || event.target instanceof HTMLInputElement) return;
    const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const among = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (along) this.move(along);
    else if (among) {
      const buttons = [...this.choices.querySelectorAll("button")];
      buttons[buttons.indexOf(event.target as HTMLButtonElement) + among]?.focus();
    } else return;
    event.preventDefault();
  }
}
