import { describe, expect, it } from "vitest";
import { parseFormula } from "../../../src/index.js";

function remedyOf(line) {
  try {
    parseFormula(line);
  } catch (error) {
    return error.remedy;
  }
  throw new Error(`${line} is accepted`);
}

describe("the nearest sentence", () => {
  it.each([
    ["never leak after seal", "after seal, never leak"],
    ["ack within 5 after send", "after send, ack within 5"],
    ["ack within 5 of send", "after send, ack within 5"],
    ["ack within 5 when send", "whenever send, ack within 5"],
    ["ack after send within 5", "after send, ack within 5"],
    ["always shut between start and stop", "between start and stop, always shut"],
    ["eventually ack before stop", "before stop, eventually ack"],
    ["leak must not happen after seal", "after seal, never leak"],
    ["leak does not occur within 3 after seal", "after seal, never leak within 3"],
    ["when seal, no leak", "whenever seal, never leak"],
    ["when not busy, ack within 2", "whenever !busy, ack within 2"],
    ["when c || !(a && b), n != 3 within 2", "whenever c || !(a && b), n != 3 within 2"],
    ["when up becomes false, alarm within 2", "whenever up becomes false, alarm within 2"],
    ['never action "a.fail" after start', 'after start, never action "a.fail"'],
    ["ack is preceded by send", "ack only after send"],
    ["ack not earlier than 3 after send", "ack no sooner than 3 after send"],
    ["retry no more than 3 times", "retry at most 3 times"],
    ["whenever stop, retry at most 0 times", "whenever stop, never retry"],
  ])("to %s is %s", (line, sentence) => {
    expect(remedyOf(line)).toBe(`the nearest sentence is: ${sentence}`);
    expect(parseFormula(sentence).properties).toHaveLength(1);
  });

  it.each([
    ["ack answers send within 2", "… within 5"],
    ["ack within 2 upon send", "… within 5"],
    ["never leak unless open", "never …"],
    ["when up is false, alarm within 2", "whenever …, never … within 5"],
    ["never leak for 5", "never … within 5"],
  ])("to %s leaves its conditions blank, since their parts are in doubt", (line, sentence) => {
    expect(remedyOf(line)).toBe(`the nearest sentence is: ${sentence}`);
  });

  it("keeps the ban or the count that stands round an implication", () => {
    expect(remedyOf("never seal -> leak within 2")).toMatch(/: whenever seal, never leak within 2$/);
    expect(remedyOf("seal -> leak at most 2 times")).toBe("put that in brackets if it is meant");
  });
});
