// Makes a graph of a snapshot's sections, checking whatever the kernels and the writers rely on.
import { storedWarning } from "../../base/diagnostic.js";
import { lazy } from "../../base/work.js";
import type { Bits, Narrow } from "../../graph/arrays.js";
import { members, nextMember, wordsFor } from "../../graph/bits.js";
import { type EdgeActions, type Edges, Graph } from "../../graph/graph.js";
import { type Names, numberedNames, PackedNames } from "../../graph/names.js";
import { elementCount, type ValueReader, type VariableColumn, type Variables } from "../../graph/variables.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { damaged } from "./directory.js";
import { hasUnmarkedEntry, mayBeEntry } from "./entry.js";
import type { SectionArray } from "./layout.js";
import { readSections, type Sections } from "./sections.js";
import { sourceOf } from "./source.js";

class Assembly {
  constructor(
    private readonly sections: Sections,
    private readonly file: string,
  ) {}

  graph(): Graph {
    const { directory, memory, arrays } = this.sections;
    const { states, initial, namePrefix } = directory;
    const origin = { ...directory.origin, warnings: directory.origin.warnings.map(storedWarning) };
    const edges = this.edges();
    const graph = new Graph({
      memory,
      edges,
      frontier: this.frontier(edges),
      initial,
      labels: this.labels(),
      names: lazy(() => (namePrefix === undefined ? this.names("name") : numberedNames(states, namePrefix))),
      actions: arrays.has("actions") ? lazy(() => this.actions()) : undefined,
      variables: this.variables(),
      origin,
    });
    if (origin.severalInitial && !mayBeEntry(graph) && !graph.frontier)
      throw damaged(this.file, "its initial states are inconsistent");
    if (origin.severalInitial || !hasUnmarkedEntry(graph, namePrefix !== undefined)) return graph;
    return new Graph({ ...graph.parts, origin: { ...origin, severalInitial: "some for E" } });
  }

  private array<T extends SectionArray>(name: string): T {
    return this.sections.arrays.get(name)?.() as T;
  }

  private edges(): Edges {
    const { directory, memory } = this.sections;
    const [offsets, sources, outDegrees] = ["offsets", "sources", "outDegrees"].map((name) =>
      this.array<Int32Array>(name),
    );
    const min = this.array<Narrow>("min");
    const edges = { offsets, sources, min, max: this.array<Narrow>("max") ?? min, outDegrees };
    const kernels = memory.kernelsFor(Object.values(edges));
    if (kernels.findFaults(offsets, sources, outDegrees, directory.states, directory.transitions) !== 0) {
      throw damaged(this.file, "its transitions are inconsistent");
    }
    if (kernels.findBadDurations(min, edges.max, directory.transitions) !== 0)
      throw damaged(this.file, "a duration is invalid");
    return edges;
  }

  private frontier({ outDegrees }: Edges): Bits | undefined {
    const frontier = this.array<Bits>("frontier") as Bits | undefined;
    for (const state of frontier ? members(frontier) : [])
      if (outDegrees[state] !== 0) throw damaged(this.file, "its frontier is inconsistent");
    return frontier;
  }

  private labels(): Map<string, Bits> {
    const { propositions, states } = this.sections.directory;
    const [all, words] = [this.array<Int32Array>("labels"), wordsFor(states)];
    const labels = new Map(propositions.map((name, index) => [name, all.subarray(index * words, (index + 1) * words)]));
    if ([...labels.values()].some((bits) => nextMember(bits, states) >= 0))
      throw damaged(this.file, "a label is on no state");
    return labels;
  }

  private names(prefix: string): Names {
    const [starts, bytes] = [this.array<Uint32Array>(`${prefix}Starts`), this.array<Uint8Array>(`${prefix}Bytes`)];
    let isSound = starts[starts.length - 1] === bytes.length;
    for (let at = 1; at < starts.length; at++) isSound &&= starts[at - 1] < starts[at];
    if (!isSound) throw damaged(this.file, `its ${prefix}s are inconsistent`);
    return new PackedNames(bytes, starts);
  }

  private actions(): EdgeActions {
    const [names, ids] = [this.names("action"), this.array<Narrow>("actions")];
    for (let edge = 0; edge < ids.length; edge++)
      if (ids[edge] >= names.count) throw damaged(this.file, "an action has no name");
    return { names, ids };
  }

  private variables(): Variables {
    const { variables, actors, constants, definitions } = this.sections.directory;
    const columns = variables.map(({ name, type, isLong, shape, missing }): [string, VariableColumn] => {
      const open = (): ValueReader => {
        const [values, width] = [this.array(`variable ${name}`), elementCount(shape)];
        return (state, element) => values[state * width + element];
      };
      if (missing !== undefined) return [name, { type, shape, missing }];
      return [name, isLong && type === "real" ? { type: "integer", isLong: true, shape, open } : { type, shape, open }];
    });
    return {
      columns: new Map(columns),
      actors,
      definitions: definitions && new Map(definitions.map(({ name, ...definition }) => [name, definition])),
      constants: new Map(constants.map(({ name, type, value }) => [name, { type, value }])),
    };
  }
}

export async function read(input: Input, options: ReadOptions): Promise<Graph> {
  const source = await sourceOf(input);
  try {
    return new Assembly(await readSections(source, input, options), input.name).graph();
  } finally {
    await source.close();
  }
}
