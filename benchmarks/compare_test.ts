import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { rod } from "../datasets/rod.ts";
import { InputError } from "../src/errors.ts";
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { structure } from "../src/problems/structure.ts";
import { craigBamptonMethod } from "../src/reduction/craig_bampton.ts";
import { compareMethods } from "./compare.ts";
import { resultOf } from "./measure/test_methods.ts";
import { createRecord } from "./record/create.ts";
import { failuresOf } from "./record/failures.ts";

// A diagonal K with M = I: its eigenvalues are its entries, and its modes the unit vectors.
const SPECTRUM = [0, 1, 4, 9];
const problem = structure({ name: "diagonal", K: DenseMatrix.diagonal(SPECTRUM) });

function answer(eigenvalues, more = {}) {
  const rigid = eigenvalues.map((value) => value === 0);
  return resultOf(eigenvalues, {
    frequenciesHz: eigenvalues.map(() => 0),
    rigid,
    rigidBodyModes: 1,
    ...more,
  });
}

function fake(id, run, more = {}) {
  const options = z.object({ size: z.number().positive().optional() });
  return { id, kind: "structure", role: "reduction", summary: "", paper: "", options, run, ...more };
}

const throwing = (id, error) =>
  fake(id, () => {
    throw error;
  });
const reference = (result) => fake("reference", () => result, { role: "reference" });
const truth = reference(answer(SPECTRUM, { certified: true }));

/** Its relative error is 3 size^-2 in every elastic mode. */
const quadratic = fake(
  "quadratic",
  (_problem, _request, { size = 20 }) =>
    answer(SPECTRUM.map((value) => value * (1 + 3 / size ** 2)), {
      reducedOrder: size,
      model: { details: {} },
    }),
  { sweep: () => [{ size: 10 }, {}, { size: 40 }, { size: 40 }, { size: 1e9 }] },
);

const compare = (methods, options = {}, on = problem) =>
  compareMethods(on, { methods: [truth, ...methods], ...options });

describe("compareMethods", () => {
  it("runs each setting of a sweep once, and fits the rate above the floor", async () => {
    const comparison = await compare([quadratic]), { cases, fits: [fit] } = comparison;
    assertEquals(cases.map(({ primary }) => primary), [false, true, false, false]);
    assertAlmostEquals(cases[0].worstError, 0.03);
    assertEquals(fit.orders, [10, 20, 40]);
    assertAlmostEquals(fit.rate, 2);
    assertAlmostEquals(fit.coefficient, 3);
    assertAlmostEquals(fit.rSquared, 1);
    assertEquals(failuresOf(comparison), []);
  });

  it("fits against the size less an interface that is kept whole", async () => {
    const fitWith = async (details) => {
      const run = (...args) => {
        const result = quadratic.run(...args);
        return { ...result, reducedOrder: 500 + result.reducedOrder, model: { details } };
      };
      return (await compare([{ ...quadratic, run }])).fits[0];
    };
    const { rate, offset, orders } = await fitWith({ interfaceSize: 500 });
    assertEquals([offset, orders], [500, [510, 520, 540]]);
    assertAlmostEquals(rate, 2);
    assertEquals((await fitWith({ interfaceSize: 500, interfaceModes: 9 })).offset, 0);
  });

  it("fails a solver that skips a mode", async () => {
    const { cases: [run] } = await compare([fake("skips", () => answer([0, 1, 9, 16]), { role: "solver" })]);
    assertEquals(run.status, "unconverged");
  });

  it("fits nothing to two orders, and adds the defaults to a sweep without them", async () => {
    const { cases, fits } = await compare([{ ...quadratic, sweep: () => [{ size: 10 }, { size: 20 }] }]);
    assertEquals(cases.map(({ options }) => options), [{ size: 10 }, { size: 20 }, {}]);
    assertEquals(fits, []);
  });

  it("pairs by sorted place, with signs, and scores no rigid mode", async () => {
    const { cases: [run] } = await compare([fake("shuffled", () => answer([0.25, 6, 0.5, 9]))]);
    assertEquals(run.errors, [null, 0.5, -0.5, 0]);
    assertEquals(run.worstError, 0.5);
  });

  it("never scores a short list as complete, whatever the method says", async () => {
    const comparison = await compare([fake("short", () => answer([0, 1]))]), [run] = comparison.cases;
    assertEquals([run.status, run.worstError], ["unconverged", undefined]);
    assertEquals(run.notices, ["It returned 2 of 4 modes."]);
    assertEquals(failuresOf(comparison).length, 1);
  });

  it("turns exceptions and values that are not finite into rows, and goes on", async () => {
    const comparison = await compare([
      throwing("picky", new InputError("No.")),
      throwing("broken", new TypeError("oops")),
      fake("nan", () => answer([0, 1, NaN, 9])),
      { ...quadratic, id: "no-sweep", sweep: () => [].at(0).size },
      fake("fine", () => answer(SPECTRUM)),
    ]);
    assertEquals(comparison.cases.map(({ status }) => status), [
      "refused",
      "failed",
      "failed",
      "failed",
      "converged",
    ]);
    assertEquals(failuresOf(comparison).length, 3);
  });

  it("blames a floating substructure on the user only if they chose it", async () => {
    const floating = throwing(
      "floating",
      Object.assign(new InputError("Adrift."), { name: "FloatingSubstructureError" }),
    );
    assertEquals((await compare([floating])).cases[0].status, "refused");
    await assertRejects(
      () => compare([floating], {}, { ...problem, masters: Int32Array.of(1) }),
      InputError,
      "Adrift",
    );
  });

  it("gives settings to the methods that have them, in place of their sweep", async () => {
    const other = { ...fake("other", () => answer(SPECTRUM)), options: z.object({}) };
    const { cases } = await compare([quadratic, other], { settings: { size: 5 } });
    assertEquals(cases.map(({ options, primary }) => [options, primary]), [[{ size: 5 }, true], [{}, true]]);
    await assertRejects(() => compare([quadratic], { settings: { sise: 5 } }), InputError, '"sise"');
    await assertRejects(() => compare([quadratic], { settings: { size: -1 } }), InputError, "cannot be -1");
  });

  it("fails on a reference that is uncertified or misses the closed form", async () => {
    const failures = async (result) =>
      failuresOf(await compareMethods(problem, { methods: [reference(result)], exact: () => SPECTRUM }))
        .join();
    assertEquals(await failures(answer([0, 1, 4 + 1e-10, 9], { certified: true })), "");
    assert((await failures(answer(SPECTRUM, { certified: false }))).includes("not certified"));
    assert(
      (await failures(answer([0, 1, 4.0004, 9], { certified: true }))).includes("closed form by 1.0e-4"),
    );
  });

  it("sets a floor that follows the conditioning and not the units", async () => {
    // The lowest eigenvalue is the difference 2^-30 of two entries near 1, so a rounding moves it by 2^31 eps.
    const floorAt = async (unit) => {
      const K = DenseMatrix.fromRows([[1, 2 ** -30 - 1], [2 ** -30 - 1, 1]]).scale(unit);
      const vectors = DenseMatrix.fromRows([[1], [1]]),
        methods = [reference(answer([unit * 2 ** -30], { vectors }))];
      return (await compareMethods(structure({ K }), { methods })).errorFloor;
    };
    assertAlmostEquals(await floorAt(1), 2 ** 31 * Number.EPSILON);
    assertAlmostEquals(await floorAt(2 ** 40), 2 ** 31 * Number.EPSILON);
    assertLess((await compare([])).errorFloor, 1e-13);
  });

  it("bounds the errors of a reduction at its default size only", async () => {
    const { cases } = await compareMethods(rod(60), { methods: [craigBamptonMethod], count: 3 });
    assertEquals(
      cases.map(({ errorBounds }) => errorBounds !== undefined),
      cases.map(({ primary }) => primary),
    );
    const { errors, errorBounds } = cases.find(({ primary }) => primary);
    assert(errors.every((error, j) => error < errorBounds[j] && errorBounds[j] < 2 * error));
  });

  it("counts the time that a method leaves out", async () => {
    const { cases: [{ work }] } = await compare([fake("modest", () => answer(SPECTRUM))]);
    assertGreater(work.seconds, 0);
    assertEquals(work.phases, { other: work.seconds });
  });

  it("stops when its signal is aborted", async () => {
    const controller = new AbortController();
    const onProgress = ({ phase }) => phase === "quadratic" && controller.abort(new RangeError("Enough"));
    await assertRejects(
      () => compare([quadratic], { signal: controller.signal, onProgress }),
      RangeError,
      "Enough",
    );
  });

  it("gives a record without infinities", async () => {
    const more = {
      estimatedErrors: [null, Infinity, 1, NaN],
      reducedOrder: 4,
      model: { details: { cut: Infinity } },
    };
    const studies = [await compare([fake("infinite", () => answer(SPECTRUM, more))])];
    const [run] = createRecord({ title: "", command: [], studies }).studies[0].cases;
    assertEquals([run.estimatedErrors, run.details], [[null, null, 1, null], { cut: "Infinity" }]);
  });
});
