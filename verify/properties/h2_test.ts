import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { FOUR_MINIMA, heatedRod, THIRD_ORDER } from "../../datasets/lti.ts";
import { InputError } from "../../src/errors.ts";
import { abs, minus, negate, plus } from "../../src/linalg/complex.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { kronecker } from "../../src/linalg/dense/kronecker.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { leastSquares } from "../../src/linalg/dense/qr.ts";
import { solveLyapunov } from "../../src/linalg/dense/sylvester.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { TooLargeError } from "../../src/memory.ts";
import { zerosOf } from "../../src/multiparameter/bivariate/polynomial.ts";
import { augmentedMatrix } from "../../src/multiparameter/macaulay/augmented.ts";
import { MatrixFunction, monomialAt } from "../../src/multiparameter/macaulay/matrix_function.ts";
import { monomials } from "../../src/multiparameter/macaulay/monomials.ts";
import { controlCanonical, lti } from "../../src/problems/lti.ts";
import { affineProblem } from "../../src/reduction/h2/affine_problem.ts";
import { logSpaced } from "../../src/reduction/h2/bode.ts";
import { errorGrid } from "../../src/reduction/h2/error_contour.ts";
import { h2Global } from "../../src/reduction/h2/global.ts";
import { irka } from "../../src/reduction/h2/irka.ts";
import { bestNumerator, h2Error, h2Norm } from "../../src/reduction/h2/norm.ts";
import { objective } from "../../src/reduction/h2/objective.ts";
import { referenceLti } from "../../src/reduction/h2/reference.ts";
import { response } from "../../src/reduction/h2/resolvent.ts";
import { fromZeros, inUnits, model, valueAt } from "../../src/reduction/h2/transfer.ts";
import { property } from "../../testing/property.ts";
import { seeds } from "./arbitraries.ts";

function stable(order, random) {
  const poles = [];
  while (poles.length < order) {
    const re = -Math.exp(3 * random() - 1.5), im = 3 * random();
    poles.push(...poles.length < order - 1 && random() < 0.6 ? [{ re, im }, { re, im: -im }] : [re]);
  }
  return { numerator: poles.map(() => 2 * random() - 1), denominator: fromZeros(poles) };
}

const systems = (least, most) =>
  fc.tuple(fc.integer({ min: least, max: most }), seeds).map(([n, seed]) => {
    const random = seededRandom(seed);
    return { transfer: stable(n, random), random };
  });
const orders = fc.constantFrom(1, 2);
const parameters = ({ numerator, denominator }) => [...denominator.slice(1), ...numerator];
const close = (found, expected, tolerance) =>
  assert(Math.abs(found - expected) <= tolerance * Math.abs(expected), `${found} is not ${expected}`);

/** By the midpoint rule in omega = tan t, which converges geometrically. */
function integratedError(G, reduced, points = 4000) {
  let sum = 0;
  for (let k = 0; k < points; k++) {
    const s = { re: 0, im: Math.tan((k + 0.5) * Math.PI / (2 * points)) };
    sum += abs(minus(valueAt(G, s), valueAt(reduced, s))) ** 2 * (1 + s.im ** 2);
  }
  return Math.sqrt(sum / (2 * points));
}

describe("The H2 error", () => {
  it("is the same by the Gramian, its factor, the Kronecker formula and the frequency integral", () =>
    property(
      fc.property(systems(2, 6), fc.integer({ min: 1, max: 3 }), ({ transfer, random }, r) => {
        const system = controlCanonical(transfer), reduced = stable(r, random), { A, B, C } = system;
        const square = multiply(
          multiply(C, solveLyapunov(A, multiply(B, B.transpose()).scale(-1))),
          C.transpose(),
        ).get(0, 0);
        close(h2Norm(system) ** 2, square, 1e-10);
        close(h2Error(system, reduced), integratedError(transfer, reduced), 1e-9);
        close(h2Error(system, reduced) ** 2, square + objective(system, parameters(reduced)).cost, 1e-9);
      }),
      12,
    ));

  it("has the gradient that differences give", () =>
    property(
      fc.property(systems(2, 5), orders, ({ transfer, random }, r) => {
        const system = controlCanonical(transfer),
          x = parameters(stable(r, random)),
          { gradient } = objective(system, x);
        x.forEach((_, k) => {
          const [up, down] = [1e-6, -1e-6].map((h) => x.map((each, i) => each + (i === k ? h : 0)))
            .map((y) => h2Error(system, model(y.slice(0, r), y.slice(r))) ** 2);
          assert(Math.abs((up - down) / 2e-6 - gradient[k]) < 1e-6 * Math.max(1, ...gradient.map(Math.abs)));
        });
      }),
      8,
    ));

  it("is what the contours show", () => {
    const system = controlCanonical(FOUR_MINIMA);
    for (const [x, y] of [[2, 1], [1, 5], [9, 0.5]]) {
      close(errorGrid(FOUR_MINIMA, 1, [x], [y]).errors[0][0], h2Error(system, model([x], [y])), 1e-12);
      close(
        errorGrid(FOUR_MINIMA, 2, [x], [y]).errors[0][0],
        h2Error(system, bestNumerator(system, [x, y])),
        1e-8,
      );
    }
  });

  it("is the same for a large sparse realisation", () => {
    // Only the first four states of 120 are driven.
    const small = controlCanonical(FOUR_MINIMA), A = DenseMatrix.identity(120).scale(-1);
    const [B, C] = [DenseMatrix.zeros(120, 1), DenseMatrix.of(1, 120, () => 1)];
    A.block(0, 0, 4, 4).assign(small.A.toDense()),
      B.rowRange(0, 4).assign(small.B),
      C.columns(0, 4).assign(small.C);
    const { h2Error: error, converged, ...reduced } = irka(lti({ A, B, C, order: 3 }), {
      update: "damped",
      tol: 1e-4,
    });
    assert(converged);
    close(error, integratedError(FOUR_MINIMA, reduced), 1e-10);
  });
});

describe("The global H2 reduction", () => {
  it("gives points that interpolate at their mirrored poles, with an error orthogonal to the model", () =>
    property(
      fc.property(systems(3, 4), orders, ({ transfer }, order) => {
        const { stationaryPoints, h2Norm: size } = h2Global(lti({ ...transfer, order }));
        assert(stationaryPoints.length > 0);
        for (const point of stationaryPoints) {
          close(point.h2Error ** 2 + h2Norm(point) ** 2, size ** 2, 1e-9);
          for (const s of zerosOf(point.denominator).map(negate)) {
            // Beside a double zero the difference falls fourfold when the distance is halved.
            const [far, near] = [2e-3, 1e-3].map((h) => plus(s, h * s.re)).map((t) =>
              abs(minus(valueAt(transfer, t), valueAt(point, t)))
            );
            assert(far / near > 3.5 || far < 1e-12, `ratio ${far / near}`);
          }
        }
      }),
      8,
    ));

  it("is beaten by no model on a grid, by no run of IRKA, and by no lower order", () =>
    property(
      fc.property(systems(3, 5), ({ transfer, random }) => {
        const problem = lti(transfer),
          [first, second] = [1, 2].map((order) => h2Global(problem, { order })),
          slack = 1e-7 * first.h2Norm;
        assert(first.globallyOptimal && second.globallyOptimal);
        assert(second.h2Error <= first.h2Error);
        const axis = logSpaced(1e-2, 1e3, 40);
        assert(Math.min(...errorGrid(transfer, 2, axis, axis).errors.flat()) >= second.h2Error - slack);
        for (const a of axis) {
          assert(h2Error(problem, model([a], [2 * a * valueAt(transfer, a).re])) >= first.h2Error - slack);
        }
        const local = irka(problem, { order: 2, update: "damped", shifts: [random(), 1 + 9 * random()] });
        if (local.converged) {
          assert(second.stationaryPoints.some((point) => Math.abs(point.h2Error - local.h2Error) < slack));
        }
      }),
      6,
    ));

  it("follows units of gain and frequency, and ignores the realisation", () =>
    property(
      fc.property(
        systems(3, 4),
        orders,
        fc.constantFrom(1e-4, 7e5),
        ({ transfer, random }, order, frequency) => {
          const expected = h2Global(lti({ ...transfer, order })), units = { frequency, gain: 3e-7 };
          const scaled = h2Global(lti({ ...inUnits(transfer, units), order }));
          parameters(inUnits(expected, units)).forEach((each, k) => close(parameters(scaled)[k], each, 1e-7));
          const { A, B, C } = controlCanonical(transfer),
            T = randomMatrix(A.rows, A.rows, random).addDiagonal(4);
          const other = h2Global(
            lti({ A: lu(T).solve(multiply(A, T)), B: lu(T).solve(B), C: multiply(C, T), order }),
          );
          parameters(expected).forEach((each, k) => close(parameters(other)[k], each, 1e-7));
        },
      ),
      4,
    ));

  it("finds the same points of order 1 on every route", () =>
    property(
      fc.property(systems(2, 2), ({ transfer }) => {
        const [first, ...others] = ["compact", "polynomial", "augmented"].map((route) =>
          h2Global(lti(transfer), { route }).stationaryPoints.flatMap(parameters)
        );
        for (const other of others) {
          assertEquals(other.length, first.length);
          other.forEach((each, k) => close(each, first[k], 1e-8));
        }
      }),
      3,
    ));

  it("has its optimum in the null space of the augmented matrix", () => {
    const problem = lti(THIRD_ORDER), affine = affineProblem(problem, 1), x = parameters(h2Global(problem));
    const z = leastSquares(new MatrixFunction(affine.homogeneous).at(x), affine.q).scale(-1);
    const powers = (degree) => DenseMatrix.fromRows([monomials(2, degree).map((w) => monomialAt(w, x))]);
    const vector = DenseMatrix.beside(powers(2), kronecker(powers(4), z.transpose())).transpose();
    assert(norm(multiply(augmentedMatrix(affine, 5), vector)) < 1e-13 * norm(vector));
  });

  it("takes a repeated pole", () => {
    // For 1 / (s + 1)^4, G + 2 a G' vanishes at a = 1 / 7.
    const { denominator, globallyOptimal } = h2Global(lti({ numerator: [1], denominator: [1, 4, 6, 4, 1] }));
    assert(globallyOptimal);
    close(denominator[1], 1 / 7, 1e-12);
  });

  it("claims no global optimum where the coefficients cannot resolve all points", () => {
    const { converged, globallyOptimal, notices } = h2Global(heatedRod(20, 1), { route: "polynomial" });
    assert(!converged && !globallyOptimal);
    assertStringIncludes(notices.join(), "a better one may exist");
  });

  it("refuses what it cannot do, and names what can", () => {
    assertThrows(() => h2Global(heatedRod(40, 8)), TooLargeError, "Use irka");
    assertThrows(
      () => h2Global(lti({ ...FOUR_MINIMA, order: 3 }), { route: "augmented" }),
      TooLargeError,
      "route compact",
    );
    assertThrows(
      () => h2Global(lti({ ...FOUR_MINIMA, order: 2 }), { route: "polynomial" }),
      InputError,
      "order 1",
    );
    assertThrows(
      () => h2Global(lti({ numerator: [1, 3, 2], denominator: [1, 6, 11, 6], order: 2 })),
      InputError,
      "cancel",
    );
    assertThrows(() => h2Global(lti(THIRD_ORDER), { count: 2 }), InputError, "no count");
  });
});

describe("IRKA", () => {
  it("says when it does not converge, or its model is unstable", () => {
    assertStringIncludes(irka(lti(THIRD_ORDER)).notices.join(), "did not converge");
    const { converged, h2Error, stationaryPoints } = irka(lti(THIRD_ORDER), {
      update: "newton",
      shifts: -15,
    });
    assertEquals([converged, h2Error, stationaryPoints], [false, null, []]);
    assertThrows(() => irka(lti(THIRD_ORDER), { shifts: [1, 2] }), InputError, "as many");
  });
});

describe("A linear system", () => {
  it("has a reference whose coefficients have its response", () => {
    const problem = heatedRod(6, 2), reference = referenceLti(problem), s = { re: 0, im: 7 };
    assert(abs(minus(valueAt(reference, s), response(problem, s))) < 1e-12);
    assertThrows(() => h2Error(problem, model([-1], [1])), InputError, "unstable");
    close(referenceLti(lti({ numerator: [2], denominator: [2, 6, 4] })).h2Norm, Math.sqrt(1 / 12), 1e-14);
  });

  it("names what is wrong with it", () => {
    const A = [[-1, 0], [0, -2]], B = [[1], [1]], C = [[1, 1]];
    for (
      const [input, message] of [
        [{ numerator: [1], denominator: [1, 1, -2] }, "unstable: it has the pole 1,"],
        [{ numerator: [1], denominator: [1, 0, 4] }, "not asymptotically stable"],
        [{ numerator: [1, 0, 0], denominator: [1, 3, 2] }, "strictly proper"],
        [{ numerator: [0], denominator: [1, 3, 2] }, "zero"],
        [{ numerator: [1], denominator: [1, 1] }, "nothing to reduce"],
        [{ ...THIRD_ORDER, order: 3 }, "from 1 to 2"],
        [{ ...THIRD_ORDER, A }, "either"],
        [{ A, B: A, C }, "one input"],
        [{ A, B, C: DenseMatrix.fromRows([[1, { re: 0, im: 1 }]]) }, "real"],
      ]
    ) assertThrows(() => lti(input), InputError, message);
  });
});
