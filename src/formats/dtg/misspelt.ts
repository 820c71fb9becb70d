// A state exists once it is mentioned, so a misspelt name makes a second state, and cuts the paths through the first.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { misspellings } from "../../base/misspelling.js";
import { quote } from "../../base/text.js";
import type { Graph } from "../../graph/graph.js";

/** A longer file was written by a program, which makes no such slips. */
const MOST_LINES = 10_000;

export class StateMentions {
  /** The states that have a `state` line. */
  readonly declared = new Set<number>();
  private readonly firstLines: number[] = [];

  /** False once the file is too long. */
  note(state: number, line: number): boolean {
    if (state === this.firstLines.length) this.firstLines.push(line);
    return line <= MOST_LINES;
  }

  warnings(graph: Graph, file: string): Diagnostic[] {
    const { declared, firstLines } = this;
    const names = firstLines.map((_, state) => graph.stateName(state));
    const oddities = names.map((_, state) => this.oddityOf(graph, state));
    const suspects = [...names.keys()].filter((state) => oddities[state]);
    // Where both names look odd, the slip is the one that is not declared, or else the later.
    suspects.sort((left, right) => Number(declared.has(left)) - Number(declared.has(right)) || right - left);
    return misspellings(names, suspects)
      .filter(([slip, meant]) => declared.has(slip) !== declared.has(meant) || this.isUnreached(graph, slip))
      .map(([slip, meant]) => {
        const message = `the state ${quote(names[slip])} ${oddities[slip]}; did you mean ${quote(names[meant])}?`;
        return diagnostic("possible-slip", message, { file, line: firstLines[slip] });
      });
  }

  private isUnreached(graph: Graph, state: number): boolean {
    const { offsets } = graph.parts.edges;
    return offsets[state] === offsets[state + 1] && state !== graph.initial;
  }

  private oddityOf(graph: Graph, state: number): string | undefined {
    const { offsets, outDegrees } = graph.parts.edges;
    const [isEntered, isLeft] = [offsets[state] < offsets[state + 1], outDegrees[state] > 0];
    if (!isEntered && !isLeft) return "has no transitions";
    if (this.declared.has(state)) return undefined;
    if (2 * this.declared.size > graph.stateCount) return "is not declared";
    if (this.isUnreached(graph, state)) return "is never entered";
    return isLeft ? undefined : "is never left";
  }
}
