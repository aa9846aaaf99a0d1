import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Matrix, solve } from "ml-matrix";
import { toMlMatrix } from "../linalg/convert.ts";
import { assemble } from "./assembly.ts";
import { beam2, spaceFrame } from "./beam.ts";
import { restricted } from "./element.ts";
import { gridMesh } from "./mesh.ts";
import { rod2 } from "./rod.ts";
import { applied, assertClose, elastic, quadratic, spectrum } from "./test_oracle.ts";
import { cross, times } from "./vector.ts";

const material = { young: 1000, poisson: 0.25, density: 2 }, shear = 400;
const section = { area: 0.5, inertiaY: 0.02, inertiaZ: 0.03, torsion: 0.04 };

/** Unequal cells on a length of 2. */
const line = (direction) => gridMesh([3], ([i]) => times([0, 0.5, 1.4, 2][i], direction));
const clamped = (node) => node === 0;

function assertTipMotion(K, load, expected) {
  const forces = Matrix.columnVector([...Array(K.rows - load.length).fill(0), ...load]);
  const tip = solve(toMlMatrix(K), forces).to1DArray().slice(-load.length);
  expected.forEach((value, k) => assertAlmostEquals(tip[k], value, 1e-12));
}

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

describe("spaceFrame, held in the xy plane", () => {
  const section = { area: 0.5, inertiaY: 0, inertiaZ: 0.03, torsion: 0 };
  const element = restricted(spaceFrame(material, section, () => [0, 0, 1]), [0, 1, 5]);

  it("deflects as a cantilever does, at a slant", () => {
    const { K } = assemble(line([0.6, 0.8, 0]), element, clamped), deflection = 8 / (3 * 30);
    assertTipMotion(K, [0.6, 0.8, 0], [0.6 * 2 / 500, 0.8 * 2 / 500, 0]);
    assertTipMotion(K, [-0.8, 0.6, 0], [-0.8 * deflection, 0.6 * deflection, 4 / (2 * 30)]);
  });

  it("has three rigid modes round a corner, and the mass of its members", () => {
    const mesh = gridMesh([2], ([i]) => [[0, 0, 0], [0, 2, 0], [3, 6, 0]][i]),
      model = assemble(mesh, element);
    assertEquals(elastic(spectrum(model), 3).length, 6);
    assertClose([quadratic(model.M, mesh.nodes.flatMap(() => [1, 0, 0]))], [7], 1e-14);
  });
});

describe("spaceFrame", () => {
  const [x, y, z] = [[2, 2, 1], [-2, 1, 2], [1, -2, 2]].map((axis) => times(1 / 3, axis)), none = [0, 0, 0];
  const element = spaceFrame(material, section, () => [3, 0, 3]);

  it("stretches, twists and bends both ways as a cantilever does", () => {
    const { K } = assemble(line(x), element, clamped);
    assertTipMotion(K, [...x, ...none], [...times(2 / 500, x), ...none]);
    assertTipMotion(K, [...none, ...x], [...none, ...times(2 / (shear * 0.04), x)]);
    assertTipMotion(K, [...y, ...none], [...times(8 / (3 * 30), y), ...times(4 / (2 * 30), z)]);
    assertTipMotion(K, [...z, ...none], [...times(8 / (3 * 20), z), ...times(-4 / (2 * 20), y)]);
  });

  it("has the mass and the moments of inertia of a slender bar", () => {
    const mesh = line(x), { M } = assemble(mesh, element);
    const spin = (axis) => mesh.nodes.flatMap((node) => [...cross(axis, node), ...axis]);
    const motions = [mesh.nodes.flatMap(() => [0, 0, 1, ...none]), spin(x), spin(y), spin(z)];
    assertClose(motions.map((u) => quadratic(M, u)), [2, 2 * 0.05 * 2, 8 / 3, 8 / 3], 1e-13);
  });

  it("has six rigid modes round two corners", () => {
    const mesh = gridMesh([3], ([i]) => [[0, 0, 0], [0, 2, 0], [1, 2, 0], [1, 3, 2]][i]);
    assertEquals(elastic(spectrum(assemble(mesh, element)), 6).length, 18);
  });
});
