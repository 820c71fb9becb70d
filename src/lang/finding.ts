export { FaultTable, type FindingKind, type ModelFault } from "../model/fault.js";
