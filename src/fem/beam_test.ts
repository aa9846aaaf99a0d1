import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assemble } from "./assembly.ts";
import { beam2 } from "./beam.ts";
import { gridMesh } from "./mesh.ts";
import { rod2 } from "./rod.ts";
import { applied, assertClose, elastic, quadratic, spectrum } from "./test_oracle.ts";
import { times } from "./vector.ts";

/** Unequal cells on a length of 2. */
const line = (direction) => gridMesh([3], ([i]) => times([0, 0.5, 1.4, 2][i], direction));
const clamped = (node) => node === 0;

describe("rod2", () => {
  it("passes the patch test, and has one rigid mode and the mass of its length", () => {
    const mesh = line([0.6, 0, 0.8]), { K, M } = assemble(mesh, rod2(5, 3));
    applied(K, [0, 0.5, 1.4, 2]).forEach((force, k) => assertAlmostEquals(force, [-5, 0, 0, 5][k], 1e-13));
    assertEquals(elastic(spectrum({ K, M }), 1).length, 3);
    assertClose([quadratic(M, [1, 1, 1, 1])], [6], 1e-14);
  });
});

describe("beam2", () => {
  it("has the textbook spectrum of one free element, 720 and 8400 EI / (m L^4)", () => {
    const values = elastic(spectrum(beam2(5, 3).matrices([[0, 0, 0], [2, 0, 0]])), 2);
    assertClose(values, [720 * 5 / 48, 8400 * 5 / 48], 1e-12);
  });

  it("passes the patch test", () => {
    const mesh = line([1, 0, 0]), { K } = assemble(mesh, beam2(5, 3));
    const u = mesh.nodes.flatMap(([x]) => [x * x / 2, x]);
    assert(applied(K, u).slice(2, 6).every((force) => Math.abs(force) < 1e-11));
    assertClose([quadratic(K, u)], [5 * 2], 1e-12);
  });

  it("approaches the cantilever's first eigenvalue at fourth order", () => {
    const [coarse, fine] = [4, 8].map((n) => {
      const mesh = gridMesh([n], ([i]) => [i / n, 0, 0]);
      return spectrum(assemble(mesh, beam2(1, 1), clamped))[0] / 1.8751040687119611 ** 4 - 1;
    });
    assertClose([coarse / fine], [16], 0.03);
  });
});
