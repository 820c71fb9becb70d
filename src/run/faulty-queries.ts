// Sets aside the faulty queries of a `QueryList`, at whichever stage of a run they fail.
import { DtgError } from "../base/errors.js";
import type { VerifyReport } from "../engines/report.js";
import { comparePlaces, QueryList } from "../lang/query-list.js";
import type { ParsedSuite, Property } from "../logic/suite.js";

export class FaultyQueries {
  private readonly faults: DtgError[] = [];
  private readonly setAside = new Set<Property>();

  /** Repeats `attempt` without each query in which it fails. If none is left, the first fault is thrown. */
  async without<T>(given: readonly ParsedSuite[], attempt: (suites: readonly ParsedSuite[]) => Promise<T>): Promise<T> {
    const lists = given.filter((suite) => suite instanceof QueryList);
    this.faults.push(...lists.flatMap(({ faults }) => faults.filter((fault) => !this.faults.includes(fault))));
    for (;;) {
      const suites = given.map((suite) => this.remainderOf(suite));
      if (this.faults.length > 0 && suites.every(({ properties }) => properties.length === 0)) throw this.inOrder()[0];
      try {
        return await attempt(suites);
      } catch (error) {
        if (!(error instanceof DtgError) || !error.place) throw error;
        const { place } = error;
        const faulty = lists.flatMap((list) => list.propertiesAt(place)).filter((one) => !this.setAside.has(one));
        if (faulty.length === 0) throw error;
        for (const property of faulty) this.setAside.add(property);
        this.faults.push(error);
      }
    }
  }

  addTo(report: VerifyReport): VerifyReport {
    const errors = this.inOrder().map(({ code, reason, place, remedy, property }) => ({
      code,
      reason,
      place,
      remedy,
      ...(property !== undefined && { property }),
    }));
    return errors.length > 0 ? { ...report, errors } : report;
  }

  private inOrder(): DtgError[] {
    const files = this.faults.map(({ place }) => place?.file);
    const rank = ({ place }: DtgError): number => files.indexOf(place?.file);
    return [...this.faults].sort((left, right) => rank(left) - rank(right) || comparePlaces(left.place, right.place));
  }

  private remainderOf(suite: ParsedSuite): ParsedSuite {
    const left = suite.properties.filter((property) => !this.setAside.has(property));
    if (left.length === suite.properties.length) return suite;
    const remainder = suite.withProperties(left);
    remainder.diagnostics.push(...suite.diagnostics);
    return remainder;
  }
}
