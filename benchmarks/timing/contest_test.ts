import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { failuresOf } from "../record/failures.ts";
import { runContest } from "./contest.ts";

const contest = { work: "work", repeats: 3, tolerance: 1e-8 };
const steady = (name, answer) => ({ name, run: () => ({ seconds: 1, answer }) });

describe("runContest", () => {
  it("interleaves, drops the warm-up, and takes the ratio of the medians", async () => {
    const order = [];
    const scripted = (name, times) => ({
      name,
      run: () => (order.push(name), { seconds: times.shift(), answer: [1] }),
    });
    const entrants = [scripted("a", [99, 4, 40, 2]), {
      ...scripted("b", [99, 1, 3, 2]),
      baseline: "a",
      targetRatio: 0.1,
    }];
    const rows = await runContest({ ...contest, entrants, warmUp: true, flops: 8e9 });
    assertEquals(order.join(""), "abababab");
    assertEquals(rows.map(({ seconds, ratio, gigaflops }) => [seconds, ratio, gigaflops]), [
      [4, undefined, 2],
      [2, 0.5, 4],
    ]);
    assertEquals(failuresOf({ type: "timing", rows }), [], "a missed target is no failure");
  });

  it("gives no time for a wrong, short or NaN answer, or for a crash", async () => {
    const crash = { name: "crash", run: () => Promise.reject(new Error("Out of memory")) };
    const entrants = [
      steady("right", [1, 2]),
      steady("wrong", [1, 2.001]),
      steady("short", [1]),
      steady("nan", [NaN, 2]),
      crash,
    ];
    const rows = await runContest({ ...contest, entrants });
    assertEquals(rows.map(({ seconds }) => seconds), [1, undefined, undefined, undefined, undefined]);
    assertStringIncludes(rows[1].note, "differs from that of right by 5.0e-4");
    assertEquals(failuresOf({ type: "timing", rows }).length, 4);
  });

  it("holds even the first entrant against a known answer", async () => {
    const expected = { source: "the closed form", answer: [2] };
    assertEquals(
      (await runContest({ ...contest, entrants: [steady("first", [1])], expected }))[0].status,
      "failed",
    );
  });

  it("gives no time to an answer whose judge gave none", async () => {
    const crash = { name: "reference", run: () => Promise.reject(new Error("Out of memory")) };
    const entrants = [crash, steady("one thread", [7]), steady("two threads", [7])];
    const rows = await runContest({ ...contest, entrants, judge: "reference" });
    assertEquals(rows.map(({ status, error }) => [status, error]), Array(3).fill(["failed", undefined]));
    assertStringIncludes(rows[2].note, "cannot be checked");
  });

  it("takes the faster baseline, holds the fastest of a team to the target, and judges further aims", async () => {
    let runs = 0;
    const timed = (name, seconds, peakBytes) => ({ name, run: () => ({ seconds, peakBytes, answer: [1] }) });
    const ours = { baseline: ["absent", "slow", "fast"], team: "ours", targetRatio: 1 };
    const aims = [{ quantity: "peakBytes", baseline: "fast", most: 2 }, { quantity: "seconds", most: 1 }];
    const entrants = [
      { name: "absent", missing: "Not installed." },
      { name: "slow", once: true, run: () => (runs++, { seconds: 8, answer: [1] }) },
      timed("fast", 4, 100),
      { ...timed("worse", 6), ...ours },
      { ...timed("better", 2, 300), ...ours, aims },
    ];
    const rows = (await runContest({ ...contest, entrants })).slice(3);
    assertEquals(rows.map(({ baseline, ratio, targetRatio }) => [baseline, ratio, targetRatio]), [
      ["fast", 1.5, undefined],
      ["fast", 0.5, 1],
    ]);
    assertEquals([runs, rows[1].aims.map(({ value }) => value)], [1, [3, 2]]);
  });

  it("compares complex tuples as sets, so a root found twice fails", async () => {
    const a = [{ re: 1, im: 2 }, 3], b = [{ re: 1, im: -2 }, 3];
    const entrants = [steady("first", [a, b]), steady("turned", [b, a]), steady("twice", [a, a])];
    const rows = await runContest({ ...contest, entrants });
    assertEquals(rows.map(({ status }) => status), ["measured", "measured", "failed"]);
  });

  it("reports a missing baseline, and no ratio", async () => {
    const entrants = [{ name: "peer", missing: "Not installed." }, {
      ...steady("ours", [1]),
      baseline: "peer",
    }];
    const rows = await runContest({ ...contest, entrants });
    assertEquals(rows.map(({ status, ratio }) => [status, ratio]), [["missing", undefined], [
      "measured",
      undefined,
    ]]);
    assertEquals(failuresOf({ type: "timing", rows }), []);
  });
});
