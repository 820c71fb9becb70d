import { formatDuration } from "../../graph/duration.js";
import type { Graph } from "../../graph/graph.js";
import { labelReader } from "../../graph/labels.js";
import { quoteText } from "../../syntax/literals.js";
import { type Written, whatIsLost } from "../format.js";

function word(name: string): string {
  return /^[^\s\p{Cc}#";,]+$/u.test(name) && !name.includes("->") ? name : quoteText(name);
}

function* lines(graph: Graph): Generator<string> {
  const { labels, edges } = graph.parts;
  const names = graph.parts.names();
  const propositions = graph.propositions.map((name) => ` ${word(name)}`);
  for (let at = 0; at < propositions.length; at += 16) yield `props${propositions.slice(at, at + 16).join("")}\n`;
  const labelsOf = labelReader(labels);
  // Every state has a line, so that the states keep their order.
  for (let state = 0; state < graph.stateCount; state++) {
    yield `state ${word(names.at(state))}${labelsOf(state)
      .map((index) => propositions[index])
      .join("")}\n`;
  }
  yield `init ${word(names.at(graph.initial))}\n`;
  const { starts, targets, edges: order } = graph.successors();
  for (let state = 0; state < graph.stateCount; state++) {
    const from = word(names.at(state));
    for (let slot = starts[state]; slot < starts[state + 1]; slot++) {
      const edge = order[slot];
      const action = graph.actionName(edge);
      const duration = formatDuration(edges.min[edge], edges.max[edge]);
      yield `${from} -> ${word(names.at(targets[slot]))} ${duration}${action === undefined ? "" : ` ${quoteText(action)}`}\n`;
    }
  }
}

export function write(graph: Graph): Written {
  return { pieces: lines(graph), lost: whatIsLost(graph, ["names", "propositions"]) };
}
