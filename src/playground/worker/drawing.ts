// A graph as SVG, laid out by dagre: whole if it is small, and otherwise the states next to one.
import dagre from "@dagrejs/dagre";
import { listSome, shorten } from "../../base/text.js";
import type { EdgeIndex, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { type Markup, markup } from "../../report/markup.js";
import { type Box, type CurvePoint, curveBetween, loopOn } from "./curves.js";
import { hasDurations } from "./simulation.js";

export interface Drawing {
  /** A state carries its number as `data-state`, and a transition as `data-edge`. */
  readonly svg: string;
  readonly isWhole: boolean;
}

interface Label extends Box {
  readonly lines: readonly string[];
}

interface Arrow {
  readonly from: StateIndex;
  readonly to: StateIndex;
  readonly edge: EdgeIndex;
}

const WHOLE = { states: 40, transitions: 80 };
const NEAR = { states: 10, transitions: 14, steps: 3 };
/** Of the style's monospaced text, in pixels. */
const [CHARACTER, LINE] = [6.7, 14];
const LONGEST_LINE = 28;

const wholeDrawings = new WeakMap<Graph, Drawing>();

function arrowsFrom(graph: Graph, from: StateIndex, most: number): Arrow[] {
  const { starts, targets, edges } = graph.successors();
  const slots = edges.subarray(starts[from], Math.min(starts[from + 1], starts[from] + most));
  return Array.from(slots, (edge, index) => ({ from, to: targets[starts[from] + index], edge }));
}

/** Breadth first, after the step that led here. */
function arrowsNear(graph: Graph, state: StateIndex, previous: StateIndex): Arrow[] {
  const entering = previous === state ? [] : arrowsFrom(graph, previous, Infinity).filter(({ to }) => to === state);
  const arrows = entering.slice(0, NEAR.steps);
  const distances = new Map([
    [previous, NEAR.steps],
    [state, 0],
  ]);
  for (const [from, distance] of distances) {
    if (distance === NEAR.steps || distances.size >= NEAR.states) continue;
    for (const arrow of arrowsFrom(graph, from, NEAR.transitions - arrows.length)) {
      arrows.push(arrow);
      if (!distances.has(arrow.to)) distances.set(arrow.to, distance + 1);
    }
  }
  return arrows;
}

function boxFor(texts: readonly (string | undefined)[], padding: number): Omit<Label, keyof CurvePoint> {
  const lines = texts.flatMap((text) => (text ? shorten(text, LONGEST_LINE) : []));
  const width = Math.max(0, ...lines.map((line) => line.length)) * CHARACTER + 2 * padding;
  return { lines, width, height: lines.length * LINE + padding };
}

function durationText(graph: Graph, edge: EdgeIndex): string | undefined {
  if (!hasDurations(graph)) return undefined;
  const [min, max] = [graph.parts.edges.min[edge], graph.maxDuration(edge)];
  if (min === max) return min > 0 ? `+${min}` : undefined;
  return max === Infinity ? `[${min},inf)` : `[${min},${max}]`;
}

function rectangle({ x, y, width, height, lines }: Label, radius: number): Markup | false {
  return (
    lines.length > 0 &&
    markup`<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="${radius}"/>`
  );
}

function textIn({ x, y, lines }: Label): Markup[] {
  return lines.map(
    (line, row) => markup`<text x="${x}" y="${y + (row - (lines.length - 1) / 2) * LINE}">${line}</text>`,
  );
}

function svgOf(graph: Graph, states: readonly StateIndex[], arrows: readonly Arrow[]): string {
  const layout = new dagre.graphlib.Graph({ multigraph: true });
  // A graph with few columns has more room for the curves between them.
  const ranksep = states.length < 5 || states.length < graph.stateCount ? 60 : 38;
  layout.setGraph({ rankdir: "LR", nodesep: 18, ranksep, edgesep: 12, marginx: 10, marginy: 10 });
  for (const state of states) {
    const propositions = [...graph.parts.labels].flatMap(([name, bits]) => (has(bits, state) ? name : []));
    layout.setNode(`${state}`, boxFor([graph.stateName(state), listSome(propositions)], 10));
  }
  for (const { from, to, edge } of arrows) {
    const label = boxFor([graph.actionName(edge), durationText(graph, edge)], 2);
    layout.setEdge(`${from}`, `${to}`, { ...label, labelpos: "c" }, `${edge}`);
  }
  dagre.layout(layout);
  const boxOf = (state: StateIndex): Label => layout.node(`${state}`);
  const labels = arrows.map(({ from, to, edge }): Label & { points: CurvePoint[] } =>
    layout.edge(`${from}`, `${to}`, `${edge}`),
  );
  const boxes = [...states.map(boxOf), ...labels];
  const transitions = arrows.map(({ from, to, edge }, index) => {
    const label = labels[index];
    const curve =
      from === to ? loopOn(boxOf(from), label) : curveBetween(boxOf(from), boxOf(to), label.points.slice(1, -1), boxes);
    return markup`<g class="edge" data-edge="${edge}"><path d="${curve}"/>${rectangle(label, 0)}${textIn(label)}</g>`;
  });
  const nodes = states.map((state) => {
    const box = boxOf(state);
    const kind = state === graph.initial ? "initial" : graph.frontier && has(graph.frontier, state) && "unexplored";
    return markup`<g class="node ${kind}" data-state="${state}"><title>${graph.stateName(state)}</title>
${rectangle(box, 8)}${textIn(box)}</g>`;
  });
  const { width, height } = layout.graph();
  return markup`<svg viewBox="0 0 ${width} ${height}" style="--width:${width}px">
<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${transitions}${nodes}</svg>`.text;
}

export function drawingOf(graph: Graph, state: StateIndex, previous: StateIndex): Drawing {
  if (graph.stateCount > WHOLE.states || graph.transitionCount > WHOLE.transitions) {
    const arrows = arrowsNear(graph, state, previous);
    const states = new Set([previous, state, ...arrows.map(({ to }) => to)]);
    return { svg: svgOf(graph, [...states], arrows), isWhole: false };
  }
  const states = Array.from({ length: graph.stateCount }, (_, index) => index);
  const arrows = states.flatMap((from) => arrowsFrom(graph, from, Infinity));
  const drawing = wholeDrawings.get(graph) ?? { svg: svgOf(graph, states, arrows), isWhole: true };
  wholeDrawings.set(graph, drawing);
  return drawing;
}
