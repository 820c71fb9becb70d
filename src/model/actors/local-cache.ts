const CACHE_SLOTS = 1 << 17;

/** Remembers results for an actor, a number and one more integer; a new entry may push out an old one. */
export class LocalCache {
  private readonly slots = new Int32Array(4 * CACHE_SLOTS);
  private slot = 0;

  /** -1 if it is not there; `put` then fills the gap. */
  get(actor: number, id: number, operand: number): number {
    const { slots } = this;
    const slot = 4 * ((id + (Math.imul(operand ^ (actor << 18), 0x9e3779b1) >>> 15)) & (CACHE_SLOTS - 1));
    if (slots[slot] === actor + 1 && slots[slot + 1] === id && slots[slot + 2] === operand) return slots[slot + 3];
    this.slot = slot;
    return -1;
  }

  put(actor: number, id: number, operand: number, result: number): number {
    const { slots, slot } = this;
    slots[slot] = actor + 1;
    slots[slot + 1] = id;
    slots[slot + 2] = operand;
    slots[slot + 3] = result;
    return result;
  }
}
