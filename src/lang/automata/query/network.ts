// A compiled network, with what it takes to type a query on it.
import { CompiledNetwork } from "../../../model/automata/compiled.js";
import type { NetworkModel } from "../../../model/automata/model.js";
import type { Scope } from "../../typing/scope.js";
import type { TypedNetwork } from "../typing/network.js";
import type { NetworkUnit } from "../typing/unit.js";

export class QueriedNetwork extends CompiledNetwork {
  readonly unit: NetworkUnit;
  readonly scope: Scope;

  constructor({ network, unit, scope }: TypedNetwork) {
    super(network);
    this.unit = unit;
    this.scope = scope;
  }
}

export type QueriedModel = NetworkModel<QueriedNetwork>;
