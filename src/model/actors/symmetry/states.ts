// Describes and renames the states of actors. Both are worked out once for a local state, so that a global state costs a
// few look-ups for each actor. Facts are made from a local state's contents, never from its number, which varies by run.
import { Dictionary } from "../../../explore/dictionary.js";
import { IntList, reserved } from "../../../graph/arrays.js";
import type { ActorClass } from "../../actor-system.js";
import type { Variable } from "../../nodes.js";
import { Facts, MEMBERS_AT } from "../../symmetry/facts.js";
import type { Labelling } from "../../symmetry/labelling.js";
import type { Symmetry } from "../../symmetry/quotient.js";
import { type NamingOf, Row } from "../../symmetry/row.js";
import type { Sorts } from "../../symmetry/sorts.js";
import { nodesIn } from "../../traverse.js";
import { enqueued, type Local, type Message } from "../local.js";
import type { ActorModel } from "../model.js";

const MOST_RENAMINGS_KEPT = 2 ** 20;

interface ClassRows {
  readonly variables: Row;
  /** By message: its arguments, then what its server keeps during each delay. So `pc` picks one. */
  readonly servers: readonly (readonly Row[])[];
}

function rowsOf({ variables, servers, routines }: ActorClass, sorts: Sorts, namingOf: NamingOf): ClassRows {
  const rowOf = (holders: readonly Variable[]): Row =>
    Row.of(
      holders.map((holder) => ({ sort: sorts.of(holder), type: holder.type })),
      namingOf,
    );
  const rows: Row[][] = [];
  for (const { message, routine } of servers) {
    const { parameters, body } = routines[routine];
    const delays = nodesIn(body).filter((node) => node.kind === "delay");
    rows[message] = [parameters, ...delays.map(({ kept }) => kept)].map(rowOf);
  }
  return { variables: rowOf(variables), servers: rows };
}

/** The results of renaming local states, by a key. It forgets them all when it is full. */
class Renamings {
  private keys = new Dictionary();
  private readonly kind = this.keys.kind();
  readonly results = new IntList();

  /** The key's position in `results`, which is their length if it is new. */
  find(key: Int32Array, length: number): number {
    if (this.results.length === MOST_RENAMINGS_KEPT) {
      this.keys = new Dictionary();
      this.results.length = 0;
    }
    return this.keys.intern(this.kind, key, length);
  }
}

export class ActorSymmetry implements Symmetry {
  readonly names: readonly string[];
  readonly faultField: number;
  private readonly rows: readonly ClassRows[];
  /** For each local state: where its facts end, the facts, the count of the movable actors in them, and those. */
  private readonly facts: Facts;
  /** By actor and local state, its position in `facts` plus 1. */
  private readonly positions: Int32Array[];
  private readonly renamings = new Renamings();
  private readonly key: Int32Array;

  constructor(
    private readonly model: ActorModel,
    readonly labelling: Labelling,
    sorts: Sorts,
    namingOf: NamingOf,
  ) {
    const { classes, actors } = model.system;
    const rows = classes.map((type) => rowsOf(type, sorts, namingOf));
    this.names = model.actors;
    this.faultField = actors.length;
    this.rows = actors.map((actor) => rows[actor.class]);
    this.facts = new Facts(labelling.isMovable);
    this.positions = actors.map(() => new Int32Array(16));
    this.key = new Int32Array(actors.length + 2);
  }

  describe(state: Int32Array): void {
    for (let actor = 0; actor < this.faultField; actor++) {
      const at = this.positionOf(actor, state[actor]);
      const { items } = this.facts.words;
      this.labelling.take(items, at + 1, items[at]);
    }
  }

  rename(state: Int32Array, image: Int32Array, into: Int32Array): void {
    for (let actor = 0; actor < this.faultField; actor++)
      into[image[actor]] = this.renamedId(actor, state[actor], image);
  }

  private positionOf(actor: number, id: number): number {
    const positions = this.positions[actor];
    return id < positions.length && positions[id] !== 0 ? positions[id] - 1 : this.learn(actor, id);
  }

  private learn(actor: number, id: number): number {
    const { words } = this.facts;
    const start = words.length;
    words.push(0);
    this.describeLocal(this.model.locals.read(actor, id));
    words.items[start] = words.length;
    const mentioned = new Set<number>();
    for (let at = start + 1; at < words.length; at += MEMBERS_AT + words.items[at])
      for (let nth = 0; nth < words.items[at]; nth++) mentioned.add(words.items[at + MEMBERS_AT + nth]);
    for (const word of [mentioned.size, ...mentioned]) words.push(word);
    if (id >= this.positions[actor].length) this.positions[actor] = reserved(this.positions[actor], id + 1);
    this.positions[actor][id] = start + 1;
    return start;
  }

  private describeLocal({ actor, clock, pc, wakesIn, saved, variables, queue }: Local): void {
    const { facts } = this;
    const rows = this.rows[actor];
    const begin = (part: number, ...values: number[]): void => {
      facts.begin(part);
      facts.mention(actor);
      for (const value of values) facts.add(value);
    };
    begin(-1, clock, pc, wakesIn);
    rows.variables.describe(variables, facts, actor);
    if (pc !== 0) {
      begin(-2);
      rows.servers[queue[0].selector][pc].describe(saved, facts, actor);
    }
    for (const [at, { selector, sender, arrival, deadline, args }] of queue.entries()) {
      // The order of a timed queue follows from its messages, and from their names.
      const hasPlace = !this.model.system.isTimed || (at === 0 && pc !== 0);
      begin(hasPlace ? at + 1 : 0, selector, arrival, Math.min(deadline, 2 ** 31 - 1));
      facts.mention(sender);
      rows.servers[selector][0].describe(args, facts, actor);
    }
  }

  private renamedId(actor: number, id: number, image: Int32Array): number {
    const { key, renamings } = this;
    const position = this.positionOf(actor, id);
    const { items } = this.facts.words;
    const [first, count] = [items[position] + 1, items[items[position]]];
    let moves = false;
    key[0] = position;
    for (let nth = 0; nth < count; nth++) {
      key[nth + 1] = image[items[first + nth]];
      moves ||= key[nth + 1] !== items[first + nth];
    }
    if (!moves) return id;
    const at = renamings.find(key, count + 1);
    const { locals } = this.model;
    if (at === renamings.results.length)
      renamings.results.push(locals.intern(this.renamed(locals.read(actor, id), image)));
    return renamings.results.items[at];
  }

  private renamed(local: Local, image: Int32Array): Local {
    const { pc, saved, variables } = local;
    const [rows, actor] = [this.rows[local.actor], image[local.actor]];
    let queue: Message[] = [];
    for (const { selector, sender, arrival, deadline, args: before } of local.queue) {
      const args = rows.servers[selector][0].rename(before, image, [...before]);
      const message = { receiver: actor, selector, sender: image[sender], arrival, deadline, args };
      queue = enqueued(this.model.program, queue, Number(pc !== 0), message, -1);
    }
    return {
      ...local,
      actor,
      saved: pc === 0 ? saved : rows.servers[queue[0].selector][pc].rename(saved, image, [...saved]),
      variables: rows.variables.rename(variables, image, Array.from(variables)),
      queue,
    };
  }
}
