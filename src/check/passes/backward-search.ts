// The backward searches from which the passes are composed, over one job's scratch.
import { clearFrontier, FINISHED, frontierLength, MARKED, SWEEP, searchWords } from "../../../wasm/frontier.js";
import { EVERY, INSTANT } from "../../../wasm/inevitable.js";
import { wheelLength } from "../../../wasm/wheel.js";
import type { Bits, Narrow } from "../../graph/arrays.js";
import { has, wordsFor } from "../../graph/bits.js";
import type { Edges, Graph } from "../../graph/graph.js";
import type { Kernels } from "../../graph/kernels.js";
import { factsOf } from "./facts.js";
import { boardOf, type Job } from "./job.js";
import { type Share, Team } from "./team.js";

/** What a pass needs besides a frontier. */
export interface Needs {
  readonly counts?: boolean;
  readonly wheel?: boolean;
}

export function searchScratch(graph: Graph, lanes: number, { counts, wheel }: Needs): number[] {
  const states = graph.stateCount;
  return [
    searchWords(states),
    lanes * searchWords(states),
    wordsFor(states),
    wordsFor(states),
    counts ? 8 * wordsFor(states) * factsOf(graph).degreeBytes() : 0,
    wheel ? wheelLength(graph.timedCount(), lanes) : 0,
    ...Array.from({ length: lanes }, () => frontierLength(states)),
  ];
}

function asCounts({ buffer, byteOffset, byteLength }: Int32Array, states: number): Narrow {
  const length = 32 * wordsFor(states);
  const Type = byteLength === 4 * length ? Int32Array : byteLength === 2 * length ? Int16Array : Int8Array;
  return new Type(buffer as ArrayBuffer, byteOffset, Math.min(length, byteLength));
}

export class BackwardSearch {
  readonly edges: Edges;
  readonly states: number;
  /** After a search, the states that it could have taken and did not. */
  readonly open: Bits;
  readonly found: Int32Array;
  /** Two sets for the pass's own use. */
  readonly seeds: Bits;
  readonly within: Bits;
  readonly counts: Narrow;
  readonly wheel: Int32Array;
  readonly frontiers: readonly Int32Array[];

  constructor(
    readonly kernels: Kernels,
    readonly job: Job,
  ) {
    this.edges = job.edges;
    this.states = job.states;
    [this.open, this.found, this.seeds, this.within, , this.wheel] = job.scratch;
    this.counts = asCounts(job.scratch[4], job.states);
    this.frontiers = job.scratch.slice(6, -1);
  }

  size(set: Bits): number {
    return this.kernels.countMembers(set, this.states);
  }

  start(within: Bits, seeds: Bits): void {
    const { states, frontiers } = this;
    for (const [lane, frontier] of frontiers.entries()) clearFrontier(frontier, states, lane, frontiers.length);
    this.kernels.startSearch(within, seeds, states, frontiers.length, this.open, this.found, frontiers[0]);
  }

  /** Writes the states that the last search took, given what it was started with. */
  taken(out: Bits, within: Bits, seeds: Bits): void {
    this.kernels.unite(out, within, seeds, this.states);
    this.kernels.subtract(out, out, this.open, this.states);
  }

  /** Runs `lead` on one of the job's threads, and the rounds that it shares on all. */
  together(runRound: (frontier: Int32Array, kind: number) => void, lead: (share: Share) => void): void {
    const { frontiers, job } = this;
    new Team(boardOf(job), job.lanes, (lane, kind) => runRound(frontiers[lane], kind)).work((share) =>
      lead((kind) => {
        share(kind);
        for (let lane = 1; lane < frontiers.length; lane++) {
          frontiers[0][MARKED] += frontiers[lane][MARKED];
          frontiers[lane][MARKED] = 0;
        }
      }),
    );
  }

  /** Like `together`, for a `lead` that searches for the states that reach its seeds, until it has decided `stopAt`. */
  reaching(stopAt: number, lead: (reach: (within: Bits, seeds: Bits) => void) => void): void {
    const { kernels, open, found, frontiers } = this;
    const { offsets, sources, min } = this.edges;
    const runRound = (frontier: Int32Array, kind: number): void =>
      kernels.reachRound(offsets, sources, min, false, kind === SWEEP, stopAt, open, found, frontier);
    this.together(runRound, (share) =>
      lead((within, seeds) => {
        this.start(within, seeds);
        while (stopAt < 0 || has(open, stopAt)) {
          const kind = kernels.planRound(open, found, frontiers[0]);
          if (kind === FINISHED) return;
          if (kind === SWEEP) share(kind);
          else runRound(frontiers[0], kind);
        }
      }),
    );
  }

  /** Counts each state's transitions of one kind into `targets`, and returns how many there are in all. */
  countInto(targets: Bits, kind = EVERY, durations = this.edges.min): number {
    const { offsets, sources, outDegrees } = this.edges;
    this.kernels.startCounts(this.counts, outDegrees, false, this.states);
    return this.kernels.tally(offsets, sources, durations, kind, targets, 1, this.states, this.counts);
  }

  /** Counts each state's transitions, but for those of one kind into `targets`. */
  countAllBut(targets: Bits, kind = EVERY): void {
    const { offsets, sources, min, outDegrees } = this.edges;
    this.kernels.startCounts(this.counts, outDegrees, true, this.states);
    this.kernels.tally(offsets, sources, min, kind, targets, -1, this.states, this.counts);
  }

  /** Starts a search through `within`, from those of its states whose count is 0. */
  startFromZeros(within: Bits): void {
    this.kernels.selectZero(this.seeds, this.counts, this.states);
    this.kernels.intersect(this.seeds, this.seeds, within, this.states);
    this.start(within, this.seeds);
  }

  /** Takes the states of `within` whose counts come down to 0. Given durations, only a 0 among them counts off. */
  settle(within: Bits, instantBy?: Narrow): void {
    const { offsets, sources, min } = this.edges;
    const { counts, open, found, frontiers } = this;
    this.startFromZeros(within);
    this.kernels.settle(offsets, sources, instantBy ?? min, instantBy !== undefined, counts, open, found, frontiers[0]);
  }

  /** Whether the states of `within` have a cycle on which every one of `durations` is 0. */
  hasInstantCycle(within: Bits, durations: Narrow): boolean {
    if (this.countInto(within, INSTANT, durations) === 0) return false;
    this.settle(within, durations);
    return this.size(this.open) > 0;
  }
}
