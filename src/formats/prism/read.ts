// PRISM's and Storm's explicit files: transitions, with labels and rewards in files of their own. A .pexp bundle is
// those files one after another, each under the comment that PRISM gives it.

import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { listSome } from "../../base/text.js";
import { runSliced } from "../../base/work.js";
import type { Graph } from "../../graph/graph.js";
import { readCompanion } from "../companions.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import type { Line } from "../io/line.js";
import { readLines } from "../io/lines.js";
import { requireCount, stateNames } from "../numbered.js";
import { companionsOf, unreadRewards } from "./companions.js";
import { HEADER, isBlank, readHeader, requireReadable } from "./header.js";
import { LabelReader } from "./labels.js";
import type { PrismOptions } from "./options.js";
import { Rewards } from "./rewards.js";
import { chosenStructure } from "./structures.js";
import { TransitionReader } from "./transitions.js";

interface Section {
  readLine(line: Line): void;
}

const REWARD_KINDS = ["stateRewards", "transitionRewards"] as const;
type RewardKind = (typeof REWARD_KINDS)[number];

const SKIPPED: Section = { readLine() {} };

/** Reads the model's own file, and whatever is bundled in it that no option replaces. */
class BundleReader {
  transitions: TransitionReader | undefined;
  labels: LabelReader | undefined;
  readonly rewards: Partial<Record<RewardKind, Rewards>> = {};
  /** A reward structure without a name goes by its number. */
  readonly structures = new Set<string>();
  private readonly sectionCounts = { stateRewards: 0, transitionRewards: 0 };
  private structure: string | undefined;
  private type: string | undefined;
  private section: Section | undefined;

  constructor(private readonly options: ReadOptions & PrismOptions) {}

  readLine(line: Line): void {
    if (isBlank(line)) {
      if (!line.atEnd()) this.readComment(line.rest().slice(1).trim());
    } else if (this.section) {
      this.section.readLine(line);
    } else {
      this.transitions = new TransitionReader(readHeader(line), this.type === "LTS" || undefined);
      this.section = this.transitions;
    }
  }

  private readComment(text: string): void {
    const { transitions, options } = this;
    if (!transitions) {
      this.type ??= /^Transitions \((\w+)\)$/.exec(text)?.[1];
      requireReadable(this.type ?? "");
      return;
    }
    if (transitions.entries !== transitions.header.entries) return;
    if (text === "States" || text === "Observations") this.section = SKIPPED;
    else if (text === "State rewards") this.section = this.rewardSection("stateRewards", transitions);
    else if (text === "Transition rewards") this.section = this.rewardSection("transitionRewards", transitions);
    else if (text.startsWith("Reward structure")) this.structure = /"(.+)"/.exec(text)?.[1];
    else if (text === "Labels") {
      if (options.labels === undefined) this.labels ??= new LabelReader(transitions.draft, transitions.header.states);
      this.section = this.labels ?? SKIPPED;
    }
  }

  private rewardSection(kind: RewardKind, { header }: TransitionReader): Section {
    const { options, structures } = this;
    const number = ++this.sectionCounts[kind];
    const name = this.structure ?? String(number);
    const [first] = structures.add(name);
    if (name !== (options.rewards ?? first) || options[kind] !== undefined || options.duration !== undefined)
      return SKIPPED;
    this.rewards[kind] ??= new Rewards(header, kind === "stateRewards");
    return this.rewards[kind];
  }
}

function readSection(
  path: string | undefined,
  section: Section,
  input: Input,
  options: ReadOptions & PrismOptions,
): Promise<void> {
  return readCompanion(path, input, options, (file) => readLines(file, (line) => section.readLine(line)));
}

/** A transition takes its state's reward plus its own. */
async function addDurations(
  transitions: TransitionReader,
  bundle: BundleReader,
  input: Input,
  options: ReadOptions & PrismOptions,
): Promise<void> {
  const { duration, signal } = options;
  if (duration !== undefined)
    return runSliced(
      transitions.finish(() => duration),
      signal,
    );
  chosenStructure([...bundle.structures], options.rewards);
  const files = companionsOf(input.path, options);
  const rewards = REWARD_KINDS.map(
    (kind) => bundle.rewards[kind] ?? new Rewards(transitions.header, kind === "stateRewards"),
  );
  for (const [index, kind] of REWARD_KINDS.entries()) {
    if (!bundle.rewards[kind]) await readSection(files[kind], rewards[index], input, options);
    rewards[index].requireWhole();
  }
  const [ofStates, ofTransitions] = rewards;
  await runSliced(
    transitions.finish(
      (state, choice, target) => ofStates.take(state, 0, 0) + ofTransitions.take(state, choice, target),
    ),
    signal,
  );
  input.warnings.push(...ofTransitions.requireAllUsed());
  const unread = bundle.structures.size > 0 ? [] : unreadRewards(input.path, files);
  if (unread.length > 0)
    input.warnings.push(
      diagnostic(
        "ignored",
        `the rewards in ${listSome(unread)} were not read, and take no time; ` +
          "name those that are time with --state-rewards and --transition-rewards",
        { file: input.name },
      ),
    );
}

export async function read(input: Input, options: ReadOptions & PrismOptions): Promise<Graph> {
  const bundle = new BundleReader(options);
  await readLines(input, (line) => bundle.readLine(line));
  const { transitions } = bundle;
  if (!transitions) throw new DtgError("model", "the header is missing", { remedy: HEADER });
  const { header, entries, draft } = transitions;
  requireCount(entries, header.entries ?? entries, "transition", header.place);
  const names = stateNames(header.states < Infinity ? header.states : transitions.highest + 1, entries, header.place);
  await addDurations(transitions, bundle, input, options);
  const isInitialGiven = options.init !== undefined;
  const { labels } = companionsOf(input.path, options);
  if (bundle.labels?.hasDeclarations) {
    bundle.labels.finish(input, isInitialGiven);
  } else if (labels !== undefined) {
    await readCompanion(labels, input, options, async (file) => {
      const reader = new LabelReader(draft, names.count);
      await readLines(file, (line) => reader.readLine(line));
      reader.finish(file, isInitialGiven);
    });
  } else if (!isInitialGiven && !transitions.hasInitial) {
    input.warnings.push(
      diagnostic("assumed", "no .lab file was found, so state 0 is taken as initial; name one with --labels", {
        file: input.name,
      }),
    );
  }
  return finishDraft(draft, input, options, { names });
}
