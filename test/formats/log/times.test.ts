import { describe, expect, it } from "vitest";
import { seeded } from "../../support/export.js";
import { refusal } from "../../support/tools.js";
import { EFFORT, gapsOf, log, SEED, verdicts } from "./support.js";

const timed = (times, options = {}) =>
  log(`time\tp\n${times.map((time) => `${time}\t1\n`).join("")}`, { timeUnit: "s", ...options });

describe("timestamps", () => {
  it.each([
    "20250314T060000Z",
    "20250314T0700+0100",
    "2025-03-14T06Z",
    "2025-03-14T05.5-00:30",
    "2025-W11-5T06:00:00Z",
    "2025W115T060000Z",
    "2025-073T06:00Z",
    "Fri Mar 14 07:00:00 CET 2025",
    "[14/Mar/2025:01:00:00 -0500]",
    "Fri, 14 Mar 2025 06:00:00 GMT",
    "Friday, 14-Mar-25 06:00:00 GMT",
    "2025-03-14 14:00:00 +0800 CST m=+0.25",
    "2025-03-14 09:00:00 +0300 +03",
    "2025-03-14T07:00+01:00[Europe/Rome]",
    "Fri Mar 14 2025 07:00:00 GMT+0100 (Central European Standard Time)",
    "March 13, 2025 11:00:00 PM PDT",
  ])("%s is the moment that it names", async (text) => {
    expect(gapsOf(await timed(["2025-03-14T05:59:59Z", text, "2025-03-14T06:00:02Z"]))).toEqual([1, 2]);
  });

  it.each([
    [["Mar  9 23:59:59", "Mar 10 00:00:01"], {}, [2]],
    [["Sun Mar  9 23:59:59 2025", "Mon Mar 10 00:00:01 2025"], {}, [2]],
    [["20250314060059", "20250314060100"], {}, [1]],
    [["2025-03-14T06:00.25", "2025-03-14T06:01"], {}, [45]],
    [["2020-W53-7", "2021-W01-1"], { timeUnit: "d" }, [1]],
    [["99/12/31 23:59:59", "00/01/01 00:00:00"], { dateOrder: "ymd" }, [1]],
    [["2025-03-14 06:00 IST", "2025-03-14 06:01 IST"], {}, [60]],
    [["Feb 28 00:00:00", "Feb 29 00:00:00", "Mar 1 00:00:00"], { timeUnit: "d" }, [1, 1]],
    [["095959", "100000"], { timeFormat: "%H%M%S" }, [1]],
    [["59:58.5", "59:59"], { timeFormat: "%M:%S", timeUnit: "ms" }, [500]],
    [["14|6:0:1:5", "14|6:0:1:25"], { timeFormat: "%d|%H:%M:%S:%L", timeUnit: "ms" }, [20]],
    [["12.00.00 am 5", "01.00.00 PM 25"], { timeFormat: "%I.%M.%S %p %f", timeUnit: "ms" }, [46_799_750]],
    [["1741932000", "1741932000.5"], { timeFormat: "%s", timeUnit: "ms" }, [500]],
  ])("%j have their gaps", async (times, options, gaps) => {
    const graph = await timed(times, options);
    expect([gapsOf(graph), graph.warnings]).toEqual([gaps, []]);
  });

  it.each([
    [["Dec 31 23:59:59", "Jan  1 00:00:01"], [2], /January is taken to follow December/],
    [["Feb 28 23:59:59", "Mar  1 00:00:01"], [2], /28 days/],
    [["2016-12-31T23:59:59Z", "2016-12-31T23:59:60.5Z", "2017-01-01T00:00:00Z"], [1, 0], /leap second/],
  ])("%j are read with a warning", async (times, gaps, warning) => {
    const graph = await timed(times);
    expect([gapsOf(graph), graph.warnings]).toEqual([gaps, [expect.stringMatching(warning)]]);
  });

  it.each([
    [["2025-03-09 01:00 CST", "2025-03-09 03:00 CDT"], {}, /"CST" names several/],
    [["2025-03-09 01:00Z", "2025-03-09 08:00 IST"], {}, /"IST" names several/],
    [["2025-03-09 01:00 XYZ"], {}, /not a time/],
    [["2025-03-09 01:00:60"], {}, /not a time/],
    [["2025-W53-1"], {}, /not a time/],
    [["2025-366"], {}, /not a time/],
    [["01/02/2025"], { dateOrder: "ymd" }, /not a time/],
    [["11111"], { timeFormat: "%H%M%S" }, /not a time in the format/],
    [["1"], { timeFormat: "%Q" }, /cannot have "%Q"/],
    [["1"], { timeFormat: "yyyy-MM-dd" }, /no date and no time/],
    [["1"], { timeFormat: "%Y %d" }, /lacks a part/],
    [["1"], { timeFormat: "%I:%M" }, /lacks a part/],
  ])("%j are refused with %j", async (times, options, reason) => {
    expect((await refusal(() => timed(times, options))).reason).toMatch(reason);
  });

  it("agree with what Date writes", async () => {
    const choose = seeded(SEED);
    const writers = [
      (date) => date.toUTCString(),
      (date) => date.toISOString(),
      (date) => date.toISOString().replace(/[-:]/g, ""),
      (date) => date.toString(),
    ];
    const gaps = Array.from({ length: 200 * EFFORT }, () => choose(10 ** choose(8)));
    const seconds = [1e9];
    for (const gap of gaps) seconds.push(seconds.at(-1) + gap);
    const times = seconds.map((second) => writers[choose(4)](new Date(second * 1000)));
    expect(gapsOf(await timed(times))).toEqual(gaps);
  });
});

describe("a date in other columns", () => {
  it.each([
    ["Month,Date,Time\nMar,31,06:00:00\nApr,1,06:00:01", {}],
    ["Date,Day,Time\nMar,31,06:00:00\nApr,1,06:00:01", {}],
    ["year,month,day,time\n2024,12,31,06:00:00\n2025,1,1,06:00:01", {}],
    ["day,time\n99,06:00:00\n100,06:00:01", {}],
    ["Day,Date,Time\nFri,2025-03-14,06:00:00\nSat,2025-03-15,06:00:01", {}],
    ["Start Date,Start Time\n2025-03-14,06:00:00\n2025-03-15,06:00:01", { timeColumn: "Start Time" }],
    ["Date,Time\n250314,060000\n250315,060001", { timeFormat: "%y%m%d %H%M%S" }],
    ["Date,Time\n250314,060000\n250315,060001", { timeFormat: "%H%M%S", dateOrder: "ymd" }],
    ['{"time":"06:00:00","date":"20250314"}\n{"date":"20250315","time":"06:00:01"}', {}],
  ])("counts in %j", async (text, options) => {
    const graph = await log(text, { timeUnit: "s", ...options });
    expect([gapsOf(graph), graph.warnings]).toEqual([[86_401], []]);
  });

  it.each([
    ["date,time\n2025-03-14,5\n2025-03-15,7", {}, "date"],
    ["day,time\nMon,06:00:00\nTue,06:00:01", { timeUnit: "s" }, "day"],
    ["log_date,time\n2025-03-14,06:00:00\n2025-03-15,06:00:01", { timeUnit: "s" }, "log_date"],
    ["date,hour\n2025-03-14,6\n2025-03-14,7", { timeUnit: "h" }, "hour"],
    ["time,tz\n2025-03-14 06:00,+01\n2025-03-14 08:00,+02", { timeUnit: "h" }, "tz"],
  ])("is not dropped in silence in %j", async (text, options, title) => {
    expect((await log(text, options)).warnings).toEqual([expect.stringContaining(`"${title}" changes in line 3`)]);
  });

  it("adds nothing to seconds since 1970", async () => {
    expect((await log("date,time\n2025-03-14,1741932000\n2025-03-15,1742018400")).warnings).toEqual([]);
  });
});

describe("a time of day without colons", () => {
  it.each(["date,time\n250314,095959\n250314,100000", "date,time\n2025-03-14,600\n2025-03-15,601"])(
    "is refused beside a date, in %j",
    async (text) => expect((await refusal(() => log(text))).remedy).toMatch(/--time-format %H%M/),
  );

  it("gets a warning by itself, unless some number is no time of day", async () => {
    expect((await log("time,p\n125959,0\n130000,1")).warnings).toEqual([expect.stringMatching(/hhmmss/)]);
    expect((await log("time,p\n125959,0\n125960,0\n130000,1")).warnings).toEqual([]);
  });
});

describe("sorting", () => {
  it("keeps each row's line, the order of equal times, and the value of the row before in time", async () => {
    const text = "t,n\n9,\n2,1\n2,2\n-1.0,0";
    expect((await refusal(() => log(text))).remedy).toMatch(/--sort/);
    const graph = await log(text, { sort: true, emptyCells: "keep" });
    expect([gapsOf(graph), [0, 1, 2, 3].map((state) => graph.stateName(state))]).toEqual([
      [3, 0, 7],
      ["line 5", "line 3", "line 4", "line 2"],
    ]);
    expect(verdicts(graph, "AF=10 n == 2")).toEqual(["holds"]);
  });

  it("warns where times of day may pass midnight", async () => {
    expect((await timed(["23:59:59", "00:00:01"], { sort: true })).warnings).toEqual([
      expect.stringMatching(/midnight/),
    ]);
  });

  it("is exact to the last digit, and names the line of a fault", async () => {
    const times = ["1741932001000000000", "1741932000999999999", "1741932001000000002"];
    expect(gapsOf(await timed(times, { sort: true, timeUnit: 1 }))).toEqual([1, 2]);
    const error = await refusal(() => timed(["2.5", "1"], { sort: true, timeUnit: 1 }));
    expect([error.place.line, error.reason]).toEqual([2, expect.stringMatching(/not a whole number/)]);
  });
});
