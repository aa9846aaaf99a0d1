import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { compareMethods } from "../compare.ts";
import { resultOf, solverOf } from "../measure/test_methods.ts";
import { diagonal, SPECTRUM } from "../process/test_lineups.ts";
import { createRecord } from "../record/create.ts";
import { runSweep } from "../sweep.ts";
import { condense } from "./condense.ts";
import { gate } from "./gate.ts";
import { said, side } from "./test_baselines.ts";

const between = (old, now, settings) =>
  gate(side([{ method: "m", ...old }]), side([{ method: "m", ...now }], {}, settings));
const condensed = (study) => ({
  ...condense(createRecord({ title: "", command: [], studies: [study] })),
  backend: "portable",
});

describe("The gate", () => {
  it("catches a method made less accurate, and reports the reverse without failing", async () => {
    const [good, bad] = await Promise.all([1e-7, 1.2e-7].map(async (error) => {
      const methods = [solverOf("m", () => resultOf(SPECTRUM.map((value) => value * (1 + error))))];
      return condensed(await compareMethods(diagonal(), { methods, count: 4 }));
    }));
    assertEquals(said(gate(good, bad)), ["m: error rose from 1.00e-7 to 1.20e-7"]);
    assertEquals(said(gate(bad, good)), []);
    assertEquals(said(gate(bad, good), "better"), ["m: error fell from 1.20e-7 to 1.00e-7"]);
    assertEquals(gate(good, good).checks.map(({ findings }) => findings), [[], []]);
  });

  it("judges each value of a sweep, and sees a case that is now refused", async () => {
    const [old, now] = await Promise.all(
      [{}, { unknown: 1 }].map(async (settings) =>
        condensed(
          await runSweep({
            ...{
              type: "sweep",
              id: "s",
              title: "",
              description: "",
              parameter: "top",
              values: [5, 6],
              quantities: [],
              count: 1,
            },
            problem: (top) => ({ problem: diagonal([1, 2, 3, top]) }),
            entrants: [{ method: "reference" }, {
              method: "arnoldi",
              settings: (top) => top === 6 ? settings : {},
            }],
          }),
        )
      ),
    );
    assertEquals(old.runs[0].groups.map(({ id, kind }) => [id, kind]), [["s, top 5", "pencil"], [
      "s, top 6",
      "pencil",
    ]]);
    assertMatch(said(gate(old, now)).join("\n"), /^arnoldi: was converged, and is refused: [^\n]*$/);
  });

  it("is silent at the rounding floor, which only the old side sets", () => {
    assertEquals(said(between({ error: 1e-16, residual: 1e-17 }, { error: 9e-11, residual: 1e-11 })), []);
    const raised = side([{ method: "m", error: 1e-9 }], { errorFloor: 1e-6 });
    assertEquals(said(gate(side([{ method: "m", error: 0 }]), raised)).length, 1);
  });

  it("fails on each other loss", () => {
    const losses = [
      [{ products: 100 }, { products: 106 }, "products rose from 100 to 106"],
      [{}, { factorisations: 1 }, "factorisations rose from 0 to 1"],
      [{ size: 20 }, { size: 30 }, "size rose from 20 to 30"],
      [{ residual: 1e-9 }, { residual: 1e-6 }, "residual rose from 1.00e-9 to 1.00e-6"],
      [{ error: 1e-3 }, {}, "its error is no longer known"],
      [{ certified: true }, { certified: false }, "it is no longer certified"],
      [{ order: 3 }, { order: 2 }, "order of convergence fell from 3 to 2"],
      [{ wrong: 1 }, { wrong: 2 }, "missing and spurious values rose from 1 to 2"],
      [{}, { status: "unconverged" }, "was converged, and is unconverged"],
      [{ status: "refused" }, { status: "failed", message: "Boom." }, "was refused, and is failed: Boom."],
    ];
    for (const [old, now, text] of losses) {
      assertEquals(said(between(old, now)), [`m: ${text}`]);
      assertEquals(said(between(now, old)), []);
    }
    assertEquals(said(between({ products: 100 }, { products: 104 })), []);
    assertEquals(said(between({}, { status: "missing" })), []);
  });

  it("fails on a lower rate, unless errors fell", () => {
    const fitted = (rate, error) =>
      side([{ method: "m", error }], { rates: { m: { rate, sizes: [2, 4, 8] } } });
    assertEquals(said(gate(fitted(2, 0.1), fitted(1.5, 0.1))), ["m, convergence: rate fell from 2 to 1.5"]);
    assertEquals(said(gate(fitted(2, 0.1), fitted(1.5, 0.01))), []);
  });

  it("fails on what vanished or newly fails, and not on what is new", () => {
    const one = side([{ method: "m" }]),
      two = side([{ method: "m" }, { method: "m" }]),
      none = { ...one, runs: [] };
    assertEquals(said(gate(two, one)), ["m (2): vanished"]);
    assertEquals(said(gate(one, none)), ["all cases: vanished"]);
    assertEquals([said(gate(one, two)), said(gate(none, one))], [[], []]);
    assertEquals(said(gate(one, side([], { abandoned: "No." }))), ["all cases: gave nothing: No."]);
    assertEquals(said(gate(none, side([{ method: "m", status: "failed", message: "No." }]))), [
      "m: is new, and failed: No.",
    ]);
  });

  it("does not compare other inputs or options, and says when defaults, back end or seed differ", () => {
    const cases = [{ method: "m" }];
    assertMatch(
      said(gate(side(cases), side(cases, { fingerprint: "cd" })))[0],
      /not compared.*"ab" and is "cd"/,
    );
    assertMatch(
      said(between({ options: { modes: 4 } }, { options: { modes: 8 } }))[0],
      /^m modes=4: not compared.*modes=8/,
    );
    assertEquals(said(between({ options: { a: 1, b: 2 } }, { options: { b: 2, a: 1 } })), []);
    assertMatch(
      gate(side(cases), side(cases, { defaults: { m: "1" } })).notices[0],
      /defaults of m have changed/,
    );
    for (const settings of [{ backend: "native" }, { seed: 2 }]) {
      const outcome = between({ error: 1e-4 }, { error: 1.5e-4 }, settings);
      assertMatch(outcome.notices[0], /was \w+ and is \w+, so the wide margins apply/);
      assertEquals([said(outcome), said(between({ error: 1e-4 }, { error: 3e-4 }, settings)).length], [
        [],
        1,
      ]);
    }
  });
});
