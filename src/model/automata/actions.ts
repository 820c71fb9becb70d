// A step's action: its channel and its edges, as a number that means the same on every thread.
import type { Dictionary } from "../../explore/dictionary.js";
import type { CompiledEdge, CompiledNetwork } from "./compiled.js";
import { NO_CHANNEL } from "./steps.js";

/** The steps that start with some edges. Finding one here is quicker than hashing it. */
interface Prefix {
  action: number;
  readonly longer: Map<number, Prefix>;
}

const newPrefix = (): Prefix => ({ action: -1, longer: new Map() });

function extended(prefix: Prefix, edge: number): Prefix {
  const known = prefix.longer.get(edge);
  if (known) return known;
  const longer = newPrefix();
  prefix.longer.set(edge, longer);
  return longer;
}

export class Actions {
  /** By an action's name, what each of its processes does. */
  readonly lanes = new Map<string, Record<string, string>>();
  private readonly edges: readonly CompiledEdge[];
  private readonly byChannel: readonly Prefix[];
  private readonly kind: number;

  constructor(
    private readonly network: CompiledNetwork,
    private readonly dictionary: Dictionary,
  ) {
    this.edges = network.processes.flatMap(({ edges }) => edges);
    this.byChannel = Array.from({ length: network.channels.length + 1 }, newPrefix);
    this.kind = dictionary.kind();
  }

  numberOf(edges: readonly CompiledEdge[], count: number, channel: number): number {
    if (count === 1 && channel === NO_CHANNEL) return edges[0].number;
    let prefix = this.byChannel[channel + 1];
    for (let at = 0; at < count; at++) prefix = extended(prefix, edges[at].number);
    if (prefix.action < 0) {
      const words = [channel, ...edges.slice(0, count).map(({ number }) => number)];
      prefix.action = this.edges.length + this.dictionary.intern(this.kind, words);
    }
    return prefix.action;
  }

  edgesOf(action: number): CompiledEdge[] {
    const [, ...numbers] = this.wordsOf(action);
    return numbers.map((number) => this.edges[number]);
  }

  private wordsOf(action: number): Iterable<number> {
    const { length } = this.edges;
    return action < length ? [NO_CHANNEL, action] : this.dictionary.read(this.kind, action - length);
  }

  /** Such as `Train(0).Safe->Appr, Gate.Free->Occ on appr[0]`. */
  name(action: number): string {
    const { network, edges } = this;
    const [channel, ...numbers] = this.wordsOf(action);
    const moves = numbers.map((number) => {
      const { process, source, target, sync, event } = edges[number];
      const { name, locations } = network.processes[process];
      const signal = sync ? network.channels[channel] + (sync.sends ? "!" : "?") : event;
      return { name, move: `${locations[source].name}->${locations[target].name}`, signal };
    });
    const subject = network.channels[channel] ?? edges[numbers[0]].event;
    const text = moves.map(({ name, move }) => `${name}.${move}`).join(", ") + (subject ? ` on ${subject}` : "");
    this.lanes.set(
      text,
      Object.fromEntries(moves.map(({ name, move, signal }) => [name, signal ? `${signal} ${move}` : move])),
    );
    return text;
  }
}
