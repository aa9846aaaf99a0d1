import { assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { withProgress } from "./progress.ts";

function recording(quietMs, everyMs) {
  const calls = [];
  return {
    calls,
    quietMs,
    everyMs,
    draw: (phase, _, share) => calls.push([phase, share]),
    clear: () => calls.push("clear"),
  };
}

function work(onProgress) {
  onProgress({ phase: "order" });
  onProgress({ phase: "solve\x1b", done: 1, total: 4 });
}

describe("withProgress", () => {
  it("draws from work that never yields, and clears after an error", async () => {
    const display = recording(0, 0);
    await assertRejects(() => withProgress("", (onProgress) => work(onProgress).missing, display), TypeError);
    assertEquals(display.calls, [["order", undefined], ["solve ", 0.25], "clear"]);
  });

  it("shows nothing of short work, and no more than it is due to", async () => {
    const quiet = recording(1e9, 0), rare = recording(0, 1e9);
    for (const display of [quiet, rare]) await withProgress("", work, display);
    assertEquals([quiet.calls, rare.calls], [["clear"], [["order", undefined], "clear"]]);
  });
});
