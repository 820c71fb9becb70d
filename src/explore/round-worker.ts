import { withRoom } from "./batch.js";
import { Expander } from "./expander.js";
import { FoldedModel } from "./folded-model.js";
import { KeyTrees } from "./key-trees.js";
import { Layout } from "./layout.js";
import type { Model } from "./model.js";
import { CLEAR, EXPAND, NUMBER, REFILE, RESOLVE, type Round } from "./round.js";

/** Does the jobs of a search's rounds. Every thread has one, with a model and a layout of its own. */
export class RoundWorker {
  private readonly expander: Expander;
  private trees: KeyTrees;
  private sources: Int32Array = new Int32Array(0);
  private roots: Int32Array = new Int32Array(0);

  constructor(
    model: Model,
    private readonly round: Round,
    private readonly layout = new Layout(model.initial.length),
  ) {
    this.expander = new Expander(round.memory.folds ? new FoldedModel(model) : model, layout, {
      mayWiden: false,
      labels: true,
    });
    this.trees = new KeyTrees(layout.words, round.blocks);
  }

  /** Returns false if there was no job to take. A slice is left unfinished once `Date.now()` passes the deadline. */
  doNext(deadline?: number): boolean {
    const { board, states, claims, memory } = this.round;
    const job = board.take();
    if (job < 0) return false;
    if (board.task === CLEAR) states.clear(job, memory.slices);
    else if (board.task === REFILE) states.refile(job, memory.slices);
    else if (board.task === EXPAND) this.expand(job, deadline);
    else if (board.task === NUMBER) claims.number(job);
    else if (board.task === RESOLVE) this.resolve(job);
    board.complete();
    return true;
  }

  private expand(job: number, deadline: number | undefined): void {
    const { round, layout } = this;
    if (round.isBroken) return;
    layout.follow(round.layoutHistory);
    if (this.trees.words !== layout.words || round.blocks.isFull) this.trees = new KeyTrees(layout.words, round.blocks);
    round.blocks.isFull = false;
    const slice = round.slices[job];
    const batch = slice.batch();
    batch.sources = this.sources = withRoom(this.sources, batch.count * batch.words);
    this.trees.read(round.states.keys, batch.first, batch.count, batch.sources);
    this.expander.attempt(batch, deadline);
    const roots = slice.save(batch) ? this.rootsOf(batch.targets, batch.transitions) : undefined;
    if (roots && !round.blocks.isFull) round.claims.lookUp(job, roots, batch.transitions, slice.numbers);
    else round.markBroken();
  }

  private resolve(job: number): void {
    const slice = this.round.slices[job];
    this.round.claims.resolve(slice.numbers, slice.batch().transitions);
  }

  private rootsOf(keys: Int32Array, count: number): Int32Array {
    const { trees } = this;
    const { words, rootWords } = trees;
    if (trees.height === 0) return keys;
    const roots = withRoom(this.roots, count * rootWords);
    for (let key = 0; key < count; key++) {
      const root = trees.rootOf(keys, key * words);
      for (let word = 0; word < rootWords; word++) roots[key * rootWords + word] = root[word];
    }
    this.roots = roots;
    return roots;
  }
}
