// The drawing, with the simulator's run marked in it.
import type { SimulatorView } from "../worker/workbench.js";
import { find } from "./dom.js";

export class GraphView {
  private readonly frame = find("#drawing");
  private svg = "";

  constructor(onState: (state: number) => void) {
    this.frame.onclick = ({ target }) => {
      const node = (target as Element).closest<SVGElement>(".node");
      if (node) onState(Number(node.dataset.state));
    };
  }

  show({ drawing, state, edges, choices }: SimulatorView): void {
    Object.assign(find("#graph"), { hidden: false, inert: false });
    find("#extent").textContent = drawing.isWhole
      ? "all states, with the run so far in blue"
      : "too large to draw whole, so only the states around this step";
    // The report's templates have escaped every text in it.
    if (drawing.svg !== this.svg) this.frame.innerHTML = this.svg = drawing.svg;
    const targets = choices.map(({ to }) => to);
    this.flag("edge", "walked", edges);
    this.flag("edge", "previewed", []);
    this.flag("state", "next", targets);
    this.flag("state", "current", [state]);
    const [frame, node] = [this.frame, find(".current", this.frame)].map((box) => box.getBoundingClientRect());
    this.frame.scrollBy(
      (node.left + node.right - frame.left - frame.right) / 2,
      (node.top + node.bottom - frame.top - frame.bottom) / 2,
    );
  }

  preview(edge: number | undefined): void {
    this.flag("edge", "previewed", edge === undefined ? [] : [edge]);
  }

  private flag(kind: "state" | "edge", name: string, members: readonly number[]): void {
    for (const part of this.frame.querySelectorAll<SVGElement>(`[data-${kind}]`))
      part.classList.toggle(name, members.includes(Number(part.dataset[kind])));
  }
}
