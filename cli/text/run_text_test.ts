import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pencilKind } from "../../benchmarks/kinds/pencil.ts";
import { resultOf } from "../../benchmarks/measure/test_methods.ts";
import { pencil } from "../../src/problems/pencil.ts";
import { runJson } from "../run_method.ts";
import { runText } from "./run_text.ts";

describe("a run", () => {
  const tuples = [[1, { re: 2, im: -3 }], [4, 5]],
    extra = { h2Error: 0.25, points: [{ pole: -1, error: 2 }] };
  const run = {
    problem: pencil({ A: [[1]] }),
    kind: pencilKind,
    request: {},
    result: resultOf(tuples, { extra }),
    seconds: 1,
  };

  it("has a column for each entry of a tuple, and shows the extra fields", () => {
    assertMatch(runText(run), /lambda_1 +lambda_2 +Residual\n +1 +1\.0+e\+0 +2\.0+e\+0 - 3\.0+e\+0i/);
    assertMatch(runText(run), /h2Error: 0\.250*\npoints:\npole +error\n +-1 +2\n/);
  });

  it("tells whether the eigenvalues of a pencil are certified", () => {
    const told = (certified) => ({ ...run, result: { ...run.result, certified } });
    assertEquals([true, false, undefined].map((is) => runText(told(is)).includes("Certified")), [
      true,
      false,
      false,
    ]);
    assertEquals([true, false].map((is) => runJson(told(is)).certified), [true, false]);
  });

  it("has the extra fields at the top of its JSON", () => {
    const { eigenvalues, h2Error, points } = runJson(run);
    assertEquals([eigenvalues, { h2Error, points }], [tuples, extra]);
  });
});
