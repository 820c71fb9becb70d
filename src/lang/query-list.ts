// A suite whose queries stand alone, as UPPAAL's do: a fault in one is no reason to leave the others unchecked.
import type { DtgError, Place } from "../base/errors.js";
import { ParsedSuite, type Property, type Suite } from "../logic/suite.js";

/** With more than this, the file is taken for no list of queries at all. */
const MOST_FAULTS = 1000;

/** Where a query is written. It may make several properties, as `sup: a, b` does. */
interface Extent {
  readonly from: Place;
  readonly to: Place;
  readonly properties: readonly Property[];
}

export function comparePlaces(left: Place | undefined, right: Place | undefined): number {
  return (left?.line ?? 0) - (right?.line ?? 0) || (left?.column ?? 0) - (right?.column ?? 0);
}

export class QueryList extends ParsedSuite {
  /** Of the queries that could not be parsed. */
  readonly faults: DtgError[] = [];
  readonly extents: Extent[] = [];

  addFault(fault: DtgError): void {
    if (this.faults.push(fault) > MOST_FAULTS) throw this.faults[0];
  }

  propertiesAt(place: Place): readonly Property[] {
    const covers = ({ from, to }: Extent): boolean =>
      place.file === from.file && comparePlaces(from, place) <= 0 && comparePlaces(place, to) <= 0;
    return this.extents.find(covers)?.properties ?? [];
  }
}

export function requireFaultless(suites: readonly Suite[]): void {
  for (const suite of suites) if (suite instanceof QueryList && suite.faults.length > 0) throw suite.faults[0];
}
