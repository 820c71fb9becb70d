// The search of `--on-the-fly`. States are expanded in order of the earliest time at which they can be reached, so the
// frontier moves past one time bound after another. Their numbers do not depend on where the search is interrupted.
import type { Work } from "../base/work.js";
import { type Bits, grown } from "../graph/arrays.js";
import { add, complement, emptyBits, wordsFor } from "../graph/bits.js";
import { Draft } from "../graph/draft.js";
import type { Graph, Origin } from "../graph/graph.js";
import { type Names, numberedNames } from "../graph/names.js";
import { Agenda } from "./agenda.js";
import { newBatch, STEP_WORDS, startBatch, withRoom } from "./batch.js";
import { Expander } from "./expander.js";
import type { Search } from "./search.js";

const LARGEST_BATCH = 256;
/** Near the limit of states batches shrink, so that the last one passes it by little. */
const ROOM_FOR_A_STATE = 16;

export class EarliestFirst {
  /** How many states have been expanded. */
  expanded = 0;
  private isExpanded: Bits = emptyBits(1);
  private labelled = 0;
  private readonly agenda = new Agenda();
  private readonly batch = newBatch();
  private readonly expander: Expander;
  private key: Int32Array = new Int32Array(1);
  private targets: Int32Array = new Int32Array(64);

  /** The search rests once it has more than `mostStates`, where `search`'s own limit would be an error. */
  constructor(
    private readonly search: Search,
    private readonly mostStates = Infinity,
  ) {
    this.expander = new Expander(search.model, search.layout, { mayWiden: true, labels: false });
    this.agenda.offer(0, 0);
    search.timeReached = () => this.agenda.now;
  }

  get isFull(): boolean {
    return this.search.states.count > this.mostStates;
  }

  get isOver(): boolean {
    const { states, stoppedAt } = this.search;
    return this.expanded === states.count || stoppedAt !== undefined || this.isFull;
  }

  /** Goes on until so many states are expanded in all, or the search is over. */
  *expandUpTo(expanded: number): Work<void> {
    const { search } = this;
    while (this.expanded < expanded && !this.isOver) {
      if (search.isPauseDue()) yield;
      const room = Math.ceil((this.mostStates - search.states.count + 1) / ROOM_FOR_A_STATE);
      const most = search.model.mayBeSlow ? 1 : Math.min(LARGEST_BATCH, expanded - this.expanded, room);
      this.expand(this.agenda.peek(most));
    }
    yield* search.labelFrom(this.labelled);
    this.labelled = search.states.count;
  }

  /** The graph so far, with the unexpanded states as its frontier. The search can go on afterwards. */
  *graph(origin: Origin, names: Names = numberedNames(this.search.states.count, "s")): Work<Graph> {
    const { search } = this;
    const { count } = search.states;
    const { edges, labels, actions } = search.draft;
    const frontier = emptyBits(count);
    frontier.set(this.isExpanded.subarray(0, frontier.length));
    complement(frontier, frontier, count);
    // Finishing a draft uses up its targets.
    const copy = new Draft();
    for (const block of edges.sealed()) copy.edges.addBlock({ ...block, to: block.to.slice() });
    return yield* copy.finish({
      engine: search.options.engine,
      names,
      labels: labels.finish(count),
      actionNames: actions.names,
      variables: search.stored().variables(),
      origin: { ...origin, expanded: this.expanded },
      frontier,
    });
  }

  private expand(sources: Int32Array): void {
    const { search, batch } = this;
    const { words } = search.layout;
    startBatch(batch, 0, sources.length, words);
    this.key = withRoom(this.key, words);
    for (let at = 0; at < sources.length; at++) {
      search.states.read(sources[at], 1, this.key);
      for (let word = 0; word < words; word++) batch.sources[at * words + word] = this.key[word];
    }
    try {
      this.expander.expand(batch);
    } catch (error) {
      search.failure = { fields: this.expander.state, state: sources[batch.expanded] };
      throw error;
    }
    this.record(sources);
    if (batch.isStopped) search.stoppedAt = sources[batch.expanded];
    search.requireRoom(search.states.count);
  }

  private record(sources: Int32Array): void {
    const { search, agenda, batch } = this;
    this.targets = withRoom(this.targets, batch.transitions);
    search.states.internAll(batch.targets, batch.transitions, this.targets);
    const words = wordsFor(search.states.count);
    if (words > this.isExpanded.length) this.isExpanded = grown(this.isExpanded, words);
    const { targets } = this;
    const { expanded, ends, steps } = batch;
    for (let source = 0, at = 0; source < expanded; source++) {
      add(this.isExpanded, sources[source]);
      for (const end = ends[source]; at < end; at++) {
        const step = STEP_WORDS * at;
        const action = search.actionId(steps[step + 2]);
        search.draft.edges.add(sources[source], targets[at], steps[step], steps[step + 1], action);
        agenda.offer(targets[at], steps[step]);
      }
    }
    agenda.drop(expanded);
    this.expanded += expanded;
  }
}
