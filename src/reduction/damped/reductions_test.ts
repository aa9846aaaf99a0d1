import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { beamPart, dampedBeam } from "../../../datasets/damped.ts";
import { InputError } from "../../errors.ts";
import { im, re } from "../../linalg/complex.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { damped } from "../../problems/damped.ts";
import { worstPartError } from "./measures.ts";
import { dampedCraigBampton, dualCraigBampton } from "./reductions.ts";
import { referenceDamped } from "./reference.ts";

const beam = dampedBeam(), { K, C, M } = beam, rows = DenseMatrix.fromRows;
const spring = { K: rows([[1, -1], [-1, 1]]), M: rows([[1, 0], [0, 1]]) };

describe("the damped reference", () => {
  const I = [[1, 0], [0, 1]];

  it("falls short of a finite eigenvalue that it cannot tell from infinity", () => {
    // The first DOF has the eigenvalues -1e-7 and -1e7.
    const { converged, notices } = referenceDamped(damped({ K: I, M: I, C: [[1e7, 0], [0, 0]] }), {
      count: 4,
    });
    assertEquals([converged, /too far above the least/.test(notices)], [false, true]);
  });

  it("has all that are finite where a DOF has no mass", () => {
    const { converged, eigenvalues } = referenceDamped(damped({ K: I, M: [[1, 0], [0, 0]], C: I }), {
      count: 4,
    });
    assertEquals([converged, eigenvalues.length], [true, 3]);
  });
});

describe("a damped problem", () => {
  const two = (first, second) => ({ substructures: [{ ...spring, ...first }, { ...spring, ...second }] });
  for (
    const [input, message] of [
      [{ K, M }, "no damping matrix"],
      [{ K, M, C: C.map((value) => -value) }, "C is indefinite"],
      [{ K, ...two({}, {}) }, "either substructures"],
      [two({}, {}), "how the substructures are joined"],
      [two({ dofs: [0, 1] }, { dofs: [1] }), "2 rows, but 1 dofs"],
      [two({ dofs: [0, 1] }, { dofs: [1, 3] }), "No substructure has DOF 2"],
      [two({ dofs: [0, 0] }, { dofs: [0, 1] }), "twice"],
      [two({ dofs: [0, 1] }, { dofs: [2, 3] }), "share no DOF"],
      [two({ L: rows([[0, 1]]) }, { L: rows([[1]]) }), "must be 1 x 2"],
      [{ K, M, C, response: { load: 0, at: 36 } }, "from 0 to 35"],
      [{ K: DenseMatrix.identity(2), M: spring.M, C: spring.K, partition: [0, 1] }, "C couples"],
    ]
  ) it(`is refused with "${message}"`, () => void assertThrows(() => damped(input), InputError, message));
});

describe("the reductions of a damped structure", () => {
  const exact = referenceDamped(beam).eigenvalues;

  it("cut an assembled one themselves, but not in the dual form", () => {
    const assembled = damped({ K, C, M });
    assert(worstPartError(dampedCraigBampton(assembled).poles, exact) < 0.01);
    assertThrows(() => dualCraigBampton(assembled), InputError, "matrices of each substructure");
  });

  it("keep the modes below a cut-off, and whole pairs", () => {
    // SciPy has 8 and 5 free-interface eigenvalues below 6283.
    assertEquals(dualCraigBampton(beam, { cutoffHz: 1000 }).model.details.modesPerPart, [8, 5]);
    assertEquals(dualCraigBampton(beam, { modes: 9 }).model.details.modesPerPart, [10, 9]);
  });

  it("say when a model is too small, and leave spurious poles out", () => {
    const { converged, eigenvalues, spuriousPoles, notices } = dualCraigBampton(beam, { modes: 0 });
    assert(!converged && spuriousPoles.length > 0 && eigenvalues.every((sigma) => re(sigma) < 0));
    assert(notices.some((notice) => notice.includes("Spurious poles")));
  });

  it("warn of an eigenvalue whose damping has the wrong sign", () => {
    const { notices } = dualCraigBampton(beam, { modes: [20, 19], count: 28 });
    assert(notices.some((notice) => notice.includes("2.95e-2 +- 2.59e+4i has the wrong sign")));
  });

  it("find the Jordan chain of a structure that floats as a whole", () => {
    const substructures = [beamPart(1, 10, [7]), beamPart(10, 18, [])];
    const free = damped({ substructures }), { eigenvalues } = referenceDamped(free);
    for (const result of [dualCraigBampton(free), dampedCraigBampton(free)]) {
      assertEquals(result.eigenvalues.map((sigma) => sigma === 0).lastIndexOf(true), 2);
      assert(worstPartError(result.poles, eigenvalues) < 0.05);
    }
  });

  it("take massless DOFs, and a substructure that is one rigid mass", () => {
    // Two springs of 2 in series hold a mass of 1 with a damper of 0.2.
    const problem = damped({
      substructures: [
        { K: rows([[4, -2], [-2, 2]]), M: rows([[0, 0], [0, 0.5]]), dofs: [0, 1] },
        { K: rows([[0]]), M: rows([[0.5]]), C: rows([[0.2]]), dofs: [1] },
      ],
    });
    for (const solve of [referenceDamped, dualCraigBampton]) {
      const [sigma] = solve(problem, { count: 2 }).eigenvalues;
      assertAlmostEquals(re(sigma), -0.1, 1e-10);
      assertAlmostEquals(im(sigma), Math.sqrt(0.99), 1e-10);
    }
  });
});
