// The states of a search, numbered in the order in which they were added.
import type { StateIndex } from "../graph/arrays.js";
import { KeyTable } from "../graph/key-table.js";
import { BLOCK_WORDS, KeyTrees } from "./key-trees.js";
import type { Layout } from "./layout.js";

export class StateStore {
  readonly blocks = new KeyTable(BLOCK_WORDS);
  private roots = new KeyTable(1);
  private trees = new KeyTrees(1, this.blocks);

  /** Keys are as long as the layout says at the time of each call. */
  constructor(readonly layout: Layout) {
    this.blocks.intern(new Int32Array(BLOCK_WORDS), 0);
  }

  get count(): number {
    return this.roots.count;
  }

  /** The table of the states' keys, or of their roots if they are trees. */
  table(): KeyTable {
    this.followLayout();
    return this.roots;
  }

  /** All the keys in a row, unless they are trees. */
  flatKeys(): Int32Array | undefined {
    return this.isFlat() ? this.roots.keys : undefined;
  }

  /** -1 if it is not there. */
  find(keys: Int32Array, at: number): StateIndex {
    return this.isFlat() ? this.roots.find(keys, at) : this.roots.find(this.trees.rootOf(keys, at), 0);
  }

  intern(keys: Int32Array, at: number): StateIndex {
    return this.isFlat() ? this.roots.intern(keys, at) : this.roots.intern(this.trees.rootOf(keys, at), 0);
  }

  internAll(keys: Int32Array, count: number, out: Int32Array): void {
    if (this.isFlat()) this.roots.internAll(keys, count, out);
    else for (let key = 0; key < count; key++) out[key] = this.intern(keys, key * this.trees.words);
  }

  /** Copies the keys of `count` consecutive states. */
  read(first: StateIndex, count: number, out: Int32Array): void {
    this.followLayout();
    this.trees.read(this.roots.keys, first, count, out);
  }

  /** Frees the hash tables. States can only be read afterwards. */
  seal(): void {
    this.table().seal();
    this.blocks.seal();
  }

  private isFlat(): boolean {
    this.followLayout();
    return this.trees.height === 0;
  }

  private followLayout(): void {
    if (this.trees.words !== this.layout.words) this.widen();
  }

  private widen(): void {
    const { roots, trees: before } = this;
    const trees = new KeyTrees(this.layout.words, this.blocks);
    this.trees = trees;
    if (trees.height === before.height) {
      if (trees.rootWords > roots.words) roots.widen(trees.rootWords);
      return;
    }
    this.roots = new KeyTable(trees.rootWords);
    for (let state = 0; state < roots.count; state++)
      this.roots.intern(trees.rootOf(roots.keys, state * roots.words, roots.words, before.height), 0);
  }
}
