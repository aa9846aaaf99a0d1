import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pencil } from "../../src/problems/pencil.ts";
import { compareMethods } from "../compare.ts";
import { profileOf } from "../performance_profile.ts";
import { createRecord } from "../record/create.ts";
import { failuresOf } from "../record/failures.ts";
import { resultOf, solverOf } from "./test_methods.ts";

const z = (re, im) => ({ re, im });
const SPECTRUM = [1, z(3, 4), z(3, -4), 9];
const problem = pencil({ A: [[1, 0, 0, 0], [0, 3, 4, 0], [0, -4, 3, 0], [0, 0, 0, 9]] });

const referenceOf = (spectrum) =>
  solverOf(
    "reference",
    (_, { count, target }) =>
      resultOf((target === "largest" ? spectrum.toReversed() : spectrum).slice(0, count)),
    { role: "reference" },
  );
const giving = (values, more) => solverOf(`gives ${JSON.stringify(values)}`, () => resultOf(values, more));
const compare = (methods, options = {}, spectrum = SPECTRUM) =>
  compareMethods(problem, { methods: [referenceOf(spectrum), ...methods], count: 2, ...options });

describe("a comparison of solvers", () => {
  it("takes the other half of a conjugate pair, but no mere value of that modulus", async () => {
    const study = await compare([giving([z(3, -4), 1 + 1e-9]), giving([1, 5]), giving([1, 1]), giving([1])]);
    const [conjugate, ...wrong] = study.cases;
    assertEquals([conjugate.status, conjugate.partners], ["converged", [2, 0]]);
    assertAlmostEquals(conjugate.worstError, 1e-9, 1e-15);
    assertEquals(wrong.map(({ status, missing, spurious }) => [status, missing, spurious]), [
      ["unconverged", 1, 1],
      ["unconverged", 1, 1],
      ["unconverged", 1, undefined],
    ]);
    assertEquals(failuresOf(study).length, 3);
  });

  it("shows that a baseline fell short, and does not fail on it", async () => {
    const study = await compare([{ ...giving([1, 5]), baseline: true }]);
    assertEquals([study.cases[0].status, failuresOf(study)], ["unconverged", []]);
  });

  it("passes the target on, and holds the reference to the closed form there", async () => {
    const options = { target: "largest", count: 1, exact: (count) => SPECTRUM.slice(0, count) };
    const study = await compare([giving([9])], options);
    assertEquals([study.target, study.reference.worstError, failuresOf(study)], ["largest", 0, []]);
    assertMatch(failuresOf(await compare([], options, [1, 2, 3, 9.09])).join(), /closed form by 1.0e-2/);
  });

  it("stores details, extra fields, figures and the history", async () => {
    const history = [1e-1, 1e-2, 1e-4, 1e-8].map((residual, iteration) => (
      { iteration, residual, converged: 0, products: 0, seconds: 0 }
    ));
    const figures = [{
      title: "",
      x: { label: "" },
      y: { label: "" },
      curves: [{ label: "", x: [1, 2], y: [NaN, 3] }],
    }];
    const method = giving([1, z(3, 4)], {
      history,
      figures,
      details: { degree: 3 },
      extra: { poles: [z(0, 1)] },
    });
    const studies = [await compare([{ ...method, order: 2 }])];
    const [run] = createRecord({ title: "", command: [], studies }).studies[0].cases;
    assertEquals([run.history, run.details, run.extra], [history, { degree: 3 }, { poles: [z(0, 1)] }]);
    assertEquals([run.figures[0].curves[0].y, run.theoreticalOrder], [[null, 3], 2]);
    assertAlmostEquals(run.measuredOrder, 2);
  });

  it("gives a wrong answer no cost in a performance profile", async () => {
    const [{ runs }] = profileOf({}, [await compare([giving([1, z(3, 4)]), giving([1, 9])])]).problems;
    assert(runs[1].seconds > 0);
    assertEquals([runs[2].status, runs[2].seconds], ["unconverged", undefined]);
  });
});
