import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { dampedBeam, dampedStrips } from "../../datasets/damped.ts";
import { referencePolynomialPairs } from "../../src/eigen/jacobi_davidson/polynomial_reference.ts";
import { abs, conj, im, minus, re } from "../../src/linalg/complex.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { symmetricDefiniteEigen } from "../../src/linalg/dense/symmetric_eigen.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import { damped } from "../../src/problems/damped.ts";
import { polynomial } from "../../src/problems/polynomial.ts";
import {
  dampingCommutator,
  macMatrix,
  modalDamping,
  partnersAmong,
} from "../../src/reduction/damped/measures.ts";
import { dampedCraigBampton, dualCraigBampton } from "../../src/reduction/damped/reductions.ts";
import { referenceDamped } from "../../src/reduction/damped/reference.ts";
import { frequencyResponse } from "../../src/reduction/damped/response.ts";
import { property } from "../../testing/property.ts";

/** Chains of springs that all meet at DOF 0. `dampers` of them have one to ground; the first may have a spring too. */
function star(seed, { arms = 3, length = 4, dampers = 2, grounded = true } = {}) {
  const random = seededRandom(seed), size = length + 1;
  return Array.from({ length: arms }, (_, s) => {
    const [K, C] = [0, 1].map(() => DenseMatrix.zeros(size, size));
    const join = (A, i, rate) =>
      A.addAt([i, i + 1], [i, i + 1], DenseMatrix.fromRows([[rate, -rate], [-rate, rate]]));
    for (let i = 0; i < length; i++) join(K, i, 1 + random());
    join(C, 1, 0.3 * random());
    if (s < dampers) C.set(length, length, C.get(length, length) + 0.2 + random());
    if (s === 0 && grounded) K.set(length, length, K.get(length, length) + 1);
    const dofs = Array.from({ length: size }, (_, i) => i && s * length + i);
    return { K, C, M: DenseMatrix.diagonal(dofs.map(() => 1 + random())), dofs };
  });
}

const stars = fc.record({ seed: fc.nat(), dampers: fc.integer({ min: 0, max: 3 }), grounded: fc.boolean() })
  .map(({ seed, ...options }) => star(seed, options));

const METHODS = [
  ...["complex", "real"].map((basis) => (problem, options) =>
    dualCraigBampton(problem, { ...options, basis })
  ),
  ...["de-kraker", "hasselman-kaplan", "real"].map((basis) => (problem, options) =>
    dampedCraigBampton(problem, { ...options, basis })
  ),
];

function assertAmong(expected, found, tolerance, unit = 0) {
  assert(expected.length > 0);
  partnersAmong(expected, found).forEach((j, i) => {
    const error = abs(minus(found[j] ?? NaN, expected[i]));
    assert(error <= tolerance * (abs(expected[i]) + unit), `${JSON.stringify([expected[i], found[j]])}`);
  });
}

describe("the complex modes of a damped structure", () => {
  it("are those of QZ on the companion pencil, with exact zeros for rigid motions", () =>
    property(
      fc.property(stars, (substructures) => {
        const problem = damped({ substructures }), { K, C, M, order } = problem, count = 2 * order;
        const { eigenvalues, residuals } = referenceDamped(problem, { count });
        const qz = referencePolynomialPairs(polynomial({ coefficients: [K, C, M] }), { count }).eigenvalues;
        assertEquals(eigenvalues.length, count);
        assertAmong(eigenvalues, qz, 1e-6, 1);
        assertEquals(
          eigenvalues.filter((sigma) => sigma === 0).length,
          qz.filter((sigma) => abs(sigma) < 1e-6).length,
        );
        assert(residuals.every((residual) => residual < 1e-11));
      }),
      12,
    ));

  it("solve s^2 + (a + b w^2) s + w^2 = 0 under Rayleigh damping, which is classical", () => {
    const { K, M } = dampedStrips(),
      [a, b] = [0.01, 0.05],
      problem = damped({ K, M, C: combine(a, M, b, K) });
    const expected = [...symmetricDefiniteEigen(K, M).values.subarray(0, 5)].flatMap((square) => {
      const half = (a + b * square) / 2, root = { re: -half, im: Math.sqrt(square - half * half) };
      return [root, conj(root)];
    });
    assertAmong(expected, referenceDamped(problem).eigenvalues, 1e-10);
    assert(dampingCommutator(problem) < 1e-12);
    const D = modalDamping(problem, 4);
    assert(norm(D.clone().add(DenseMatrix.diagonal(D.diagonal()), -1)) < 1e-10 * norm(D));
  });
});

describe("the reductions of a damped structure", () => {
  it("are exact with every mode, in eigenvalues, shapes and response", () =>
    property(
      fc.property(stars, (substructures) => {
        const problem = damped({ substructures }), { eigenvalues } = referenceDamped(problem);
        const load = randomMatrix(problem.order, 1, seededRandom()),
          exact = frequencyResponse(problem, load, [0.07]);
        for (const reduce of METHODS) {
          const result = reduce(problem, { modes: 99 });
          assertAmong(eigenvalues, result.poles, 1e-7);
          assert(result.residuals.every((residual) => residual < 1e-7));
          assert(norm(frequencyResponse(result.model, load, [0.07]).add(exact, -1)) < 1e-7 * norm(exact));
        }
      }),
      6,
    ));

  it("have symmetric matrices, a spectrum closed under conjugation, and loads that are adjoint to expansion", () =>
    property(
      fc.property(stars, fc.integer({ min: 1, max: 3 }), (substructures, modes) => {
        const problem = damped({ substructures });
        for (const reduce of METHODS) {
          const { model, poles } = reduce(problem, { modes, count: 2 });
          for (const A of Object.values(model.matrices)) assertEquals(norm(A.transpose().add(A, -1)), 0);
          assertAmong(poles.map(conj), poles, 1e-12);
          const p = randomMatrix(model.order, 1, seededRandom()),
            f = randomMatrix(problem.order, 1, seededRandom());
          assertAlmostEquals(
            inner(model.expand(p), f).get(0, 0),
            inner(p, model.project(f)).get(0, 0),
            1e-10,
          );
        }
      }),
      6,
    ));

  it("do not depend on the units, the order of the rows, or the way that constraints are written", () =>
    property(
      fc.property(stars, fc.nat(), (substructures, seed) => {
        const problem = damped({ substructures }), [mass, time] = [1e9, 1e-3];
        const mix = randomMatrix(3, 2, seededRandom(seed)), reversed = [4, 3, 2, 1, 0];
        const other = damped({
          substructures: problem.parts.map(({ K, C, M, L }) => {
            const changed = (A, factor) => A.block(reversed, reversed).toDense().scale(mass * factor);
            const constraints = multiply(mix, L.toDense().takeColumns(reversed));
            return { K: changed(K, 1), C: changed(C, time), M: changed(M, time * time), L: constraints };
          }),
        });
        for (const reduce of METHODS) {
          const [one, two] = [problem, other].map((each) => reduce(each, { modes: 2, count: 4 }));
          assertAmong(one.eigenvalues, two.poles.map((z) => ({ re: re(z) * time, im: im(z) * time })), 1e-7);
        }
      }),
      6,
    ));

  it("have no unstable pole with real primal modes", () =>
    property(
      fc.property(stars, (substructures) => {
        assertEquals(
          dampedCraigBampton(damped({ substructures }), { basis: "real", modes: 1, count: 2 }).unstablePoles,
          [],
        );
      }),
      10,
    ));

  it("have, in the dual form, no terms between the modes and the multipliers in A", () => {
    const { A } = dualCraigBampton(dampedBeam(), { modes: [10, 9] }).model.matrices;
    for (const j of [22, 23]) {
      const size = Math.sqrt(norm(A.block(0, 0, 22, 22)) * Math.abs(A.get(j, j)));
      assert(norm(A.block(0, j, 22, 1)) < 1e-9 * size);
    }
  });

  it("come close to the static response to an interface load, but are not exact", () => {
    const beam = dampedBeam(), load = DenseMatrix.of(36, 1, (i) => i === 18 ? 1 : 0);
    const { model } = dualCraigBampton(beam, { modes: [8, 7] });
    const [exact, found] = [beam, model].map((system) => frequencyResponse(system, load, [0]).get(18, 0));
    // F L^3 / 3 E I.
    assertAlmostEquals(exact * 3 * 2.1e11 * 7e-8, 1, 1e-9);
    assert(Math.abs(found / exact - 1) > 1e-6 && Math.abs(found / exact - 1) < 0.01);
  });
});

describe("the MAC", () => {
  it("lies in [0, 1], and ignores complex scaling", () =>
    property(
      fc.property(fc.nat(), (seed) => {
        const X = randomMatrix(6, 3, seededRandom(seed), "complex"), mac = macMatrix(X, X);
        assert(mac.data.every((value) => value >= 0 && value <= 1) && mac.get(0, 1) < 1);
        for (const value of mac.diagonal()) assertAlmostEquals(value, 1, 1e-14);
        assert(norm(macMatrix(X, X.clone().scale({ re: 3, im: -2 })).add(mac, -1)) < 1e-14);
      }),
      10,
    ));
});
