import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { randomRightDefinite } from "../../datasets/multiparameter.ts";
import { matchEigenvalues, rankFor } from "../../src/eigen/matching.ts";
import { findMethod } from "../../src/methods.ts";
import { runMethod } from "../../src/problems/method.ts";
import { property } from "../../testing/property.ts";
import { fields, seeds } from "./arbitraries.ts";

const TOLERANCE = 1e-9, BACKWARD_ERROR = 1e-10;
const WHOLE_SPECTRUM = ["alternating", "fiber-homotopy", "macaulay-null-space", "macaulay-column-space"];

const coordinate = fc.integer({ min: -15, max: 15 }).map((tenths) => tenths / 10);
const targets = fc.oneof(fc.constantFrom("smallest", "largest"), fc.tuple(coordinate, coordinate));

async function solved(id, problem, request, settings) {
  const result = await runMethod(findMethod(id, "multiparameter"), problem, request, settings);
  assert(result.converged, `${id}: ${result.notices.join(" ")}`);
  assertEquals(
    [result.eigenvalues.length, result.residuals.length],
    Array(2).fill(request.count ?? problem.order),
    id,
  );
  assertLess(Math.max(...result.residuals), BACKWARD_ERROR, id);
  return result.eigenvalues;
}

function assertAgree(id, found, expected, { count, target = "smallest" } = {}) {
  const { missing, spurious } = matchEigenvalues(found, expected, {
    tolerance: TOLERANCE,
    unit: 1,
    count,
    rank: rankFor(target),
  });
  assertEquals({ id, missing, spurious }, { id, missing: [], spurious: [] });
}

describe("the solvers of random right definite two-parameter problems", () => {
  it("agree on the whole spectrum, and Jacobi-Davidson on its part of it", () => {
    const size = fc.integer({ min: 1, max: 4 });
    return property(
      fc.asyncProperty(size, size, seeds, fields, targets, async (n, m, seed, field, target) => {
        const problem = randomRightDefinite([n, m], seed, field);
        const expected = await solved("reference", problem, { seed });
        for (const id of WHOLE_SPECTRUM) assertAgree(id, await solved(id, problem, { seed }), expected);
        const part = { count: 1 + seed % problem.order, target, seed };
        assertAgree("jacobi-davidson", await solved("jacobi-davidson", problem, part), expected, part);
      }),
      20,
    );
  });

  it("agree where the search spaces of Jacobi-Davidson are too small to hold the whole problem", () => {
    const size = fc.integer({ min: 14, max: 18 }), corrections = fc.constantFrom("orthogonal", "skew");
    return property(
      fc.asyncProperty(size, size, seeds, targets, corrections, async (n, m, seed, target, correction) => {
        const problem = randomRightDefinite([n, m], seed), part = { count: 1 + seed % 3, target, seed };
        const expected = await solved("reference", problem, { ...part, count: part.count + 2 });
        const found = await solved("jacobi-davidson", problem, part, { correction });
        assertAgree("jacobi-davidson", found, expected, part);
      }),
      6,
    );
  });
});
