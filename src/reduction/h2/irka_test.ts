import { assert, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { lti } from "../../problems/lti.ts";
import { irka } from "./irka.ts";
import { valueAt } from "./transfer.ts";

describe("IRKA", () => {
  it("converges in its smallest shift too, beside a very large one", () => {
    const poles = [1, 10, 100, 1e7], gains = [1, -4, 9, 3e3];
    const A = SparseMatrix.diagonal(poles.map((pole) => -pole));
    const model = irka(lti({ A, B: poles.map(() => [1]), C: [gains], order: 2 }), {
      shifts: [2, 1e7],
      tol: 1e-6,
    });
    assert(model.converged);
    // An optimal model has the system's slope at its mirrored poles (Meier and Luenberger 1967).
    const [, sum, product] = model.denominator, s = 2 * product / (sum + Math.sqrt(sum * sum - 4 * product));
    const slope = poles.reduce((all, pole, k) => all - gains[k] / (s + pole) ** 2, 0);
    const own = valueAt(model, { re: s, im: 1e-20 }).im / 1e-20;
    assertLess(Math.abs(own / slope - 1), 1e-5);
  });
});
