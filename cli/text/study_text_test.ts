import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { studyNotices, studyText } from "./study_text.ts";

describe("studyText", () => {
  it("says of each target whether it was met", () => {
    const row = {
      work: "w",
      status: "measured",
      seconds: 2,
      baseline: "peer",
      targetRatio: 1,
      targetBytes: 2e9,
    };
    const study = {
      type: "timing",
      title: "Peers",
      rows: [
        { ...row, entrant: "fast", ratio: 0.5, peakBytes: 3e9 },
        { ...row, entrant: "slow", ratio: 1.5, peakBytes: 1e9 },
        { ...row, entrant: "absent", status: "missing", seconds: undefined, note: "Install it." },
      ],
    };
    assertMatch(studyText(study), /fast +2\.00 +0\.500 +peer +1\.00 met +3000 +2\.00 GB missed\n/);
    assertMatch(studyText(study), /slow +2\.00 +1\.50 +peer +1\.00 missed +1000 +2\.00 GB met\n/);
    assertMatch(studyText(study), /absent +missing +peer +1\.00 not judged/);
    assertEquals(studyNotices(study), ["absent is missing. Install it."]);
  });

  it("marks the points of a sweep at which a run fell short", () => {
    const points = [{ x: 2, y: 14, converged: true }, { x: 4, y: 300, converged: false }];
    const quantities = [{ label: "Iterations", series: [{ method: "arnoldi", points }], crossings: [] }];
    assertMatch(
      studyText({ type: "sweep", title: "T", parameter: "n", quantities }),
      /14 +300\*\nRuns marked/,
    );
  });
});
