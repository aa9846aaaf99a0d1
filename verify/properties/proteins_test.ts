import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { helixBundle } from "../../datasets/proteins.ts";
import { largestMagnitude, norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { symmetricEigen } from "../../src/linalg/dense/symmetric_eigen.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { Monitor } from "../../src/problems/monitor.ts";
import { crossCorrelations, rootMeanSquares } from "../../src/protein/fluctuations.ts";
import { reduceProtein, referenceProtein } from "../../src/protein/methods.ts";
import { partitioned } from "../../src/protein/partition.ts";
import { protein } from "../../src/protein/protein.ts";
import { voxelInterpolation, voxelMatrices, voxelMesh } from "../../src/protein/voxel_mesh.ts";
import { largestBody } from "../../src/protein/voxels.ts";
import { residualCorrections } from "../../src/reduction/adaptive/estimator.ts";
import { Passes } from "../../src/reduction/adaptive/passes.ts";
import { craigBamptonPlan } from "../../src/reduction/craig_bampton.ts";
import { eliminatePlan } from "../../src/reduction/substructuring/synthesis.ts";
import { property } from "../../testing/property.ts";
import { literalEstimates } from "../claims/proteins/study.ts";

const seeds = fc.nat(1e6), count = 12;
const mapped = ({ atoms }, move) => ({
  atoms: atoms.map((atom) => ({ ...atom, position: move(atom.position) })),
});

/** Two short helices, shaken. */
function shaken(seed) {
  const random = seededRandom(seed);
  return mapped(
    helixBundle(2, 8),
    (position) => position.map((x) => Math.round(1000 * (x + random())) / 1000),
  );
}

const problems = fc.tuple(seeds, fc.constantFrom({ voxel: 3.5 }, { model: "anm", cutoff: 11 }))
  .map(([seed, options]) => protein({ molecule: shaken(seed), ...options }));
const cuts = fc.constantFrom({ parts: "chains" }, { parts: 2 }, { parts: 3, partitioner: "coordinates" });

function assertClose(found, expected, tolerance = 1e-8) {
  assertEquals(found.length, expected.length);
  const scale = largestMagnitude(expected);
  found.forEach((value, k) => assertAlmostEquals(value ?? 0, expected[k] ?? 0, tolerance * scale + 1e-13));
}

describe("A solid of voxels", () => {
  it("has the mass of its cubes, no strain in a rigid motion, and interpolates one exactly", () =>
    property(
      fc.property(seeds, (seed) => {
        const random = seededRandom(seed), filled = new Uint8Array(64).map(() => +(random() < 0.5));
        const mesh = voxelMesh(
          largestBody({ counts: [4, 4, 4], edges: [1, 2, 3], origin: [-1, 0, 5], filled }).body,
        );
        const { K, M } = voxelMatrices(mesh, { young: 1, poisson: 0.3, density: 2 });
        const rigid = (points) =>
          DenseMatrix.of(3 * points.length, 6, (row, j) => {
            const c = row % 3, x = points[(row - c) / 3];
            return j < 3
              ? +(c === j)
              : c === (j + 1) % 3
              ? -x[(j + 2) % 3]
              : c === (j + 2) % 3
              ? x[(j + 1) % 3]
              : 0;
          });
        const R = rigid(mesh.nodes),
          inside = mesh.cells.map(([first]) => mesh.nodes[first].map((x, k) => x + (k + 1) * random()));
        assert(norm(inner(K, R)) < 1e-11);
        assertAlmostEquals(inner(R, inner(M, R)).get(0, 0), 12 * mesh.cells.length, 1e-10);
        assert(
          norm(multiply(voxelInterpolation(mesh, inside).interpolation, R).add(rigid(inside), -1)) < 1e-11,
        );
        assertEquals(symmetricEigen(K.toDense()).values.filter((value) => value < 1e-9).length, 6);
      }),
      4,
    ));

  it("scales with E and with 1 / length^2, while its errors, estimates and correlations stay", () =>
    property(
      fc.property(seeds, fc.integer({ min: 2, max: 1e6 }), (seed, young) => {
        const random = seededRandom(seed), values = new Float32Array(54).map(random);
        const [a, b] = [[1, 2], [young, 6]].map(([young, h]) => {
          const map = { values, points: [6, 3, 3], spacing: [h, h, h], origin: [0, 0, 0] };
          return reduceProtein(protein({ map, level: 0.2, young }), {
            count,
            start: 2,
            step: 3,
            partitioner: "coordinates",
          });
        });
        assertClose(b.eigenvalues.map((value) => 9 * value / young), a.eigenvalues);
        assertClose(b.estimatedErrors, a.estimatedErrors, 1e-6);
        assertClose(crossCorrelations(b).data, crossCorrelations(a).data, 1e-6);
        assertEquals(b.reducedOrder, a.reducedOrder);
      }),
      2,
    ));

  it("is the same after a shift by whole voxels", () =>
    property(
      fc.property(seeds, fc.integer({ min: -30, max: 30 }), (seed, steps) => {
        const [a, b] = [0, steps].map((n) =>
          protein({ molecule: mapped(shaken(seed), (p) => p.map((x) => x + 3 * n)) }).structure.K
        );
        assertEquals(b.indices, a.indices);
        assertClose(b.values, a.values);
      }),
      2,
    ));
});

describe("A network", () => {
  it("keeps its spectrum under a rigid motion", () =>
    property(
      fc.property(seeds, fc.constantFrom("anm", "gnm"), (seed, model) => {
        const [c, s] = [Math.cos(seed), Math.sin(seed)],
          turned = mapped(shaken(seed), ([x, y, z]) => [z + 70, c * x - s * y, s * x + c * y]);
        const [a, b] = [shaken(seed), turned].map((molecule) =>
          referenceProtein(protein({ molecule, model, cutoff: 11 })).eigenvalues
        );
        assertClose(b, a);
      }),
      4,
    ));
});

describe("Craig-Bampton on a protein", () => {
  it("approaches the eigenvalues from above, with M-orthonormal modes, and is exact with all modes", () =>
    property(
      fc.property(problems, cuts, fc.integer({ min: 4, max: 10 }), (problem, cut, few) => {
        const { K, M, order } = problem.structure, full = referenceProtein(problem, { count }).eigenvalues;
        const [small, large, whole] = [few, 3 * few, order].map((totalModes) =>
          reduceProtein(problem, { count, totalModes, ...cut })
        );
        full.forEach((exact, j) =>
          assert(exact - 1e-9 <= large.eigenvalues[j] && large.eigenvalues[j] <= small.eigenvalues[j] + 1e-9)
        );
        assertClose(whole.eigenvalues, full);
        assertClose(whole.estimatedErrors, full.map(() => 0));
        const X = small.vectors;
        assertClose(inner(X, inner(M, X)).data, DenseMatrix.identity(count).data);
        assertClose(inner(X, inner(K, X)).data, DenseMatrix.diagonal(small.eigenvalues).data);
      }),
      3,
    ));

  it("has the printed estimator, as a sum of terms that are not negative, and meets the bound of Elssel and Voss", () =>
    property(
      fc.property(seeds, cuts, fc.integer({ min: 4, max: 20 }), (seed, cut, totalModes) => {
        const problem = protein({ molecule: shaken(seed), voxel: 3.5 }),
          { structure } = partitioned(problem, cut),
          monitor = new Monitor();
        const [plain, corrected] = [false, true].map((corrected) =>
          reduceProtein(problem, { count, totalModes, corrected, ...cut })
        );
        const literal = literalEstimates(problem, plain, corrected),
          full = referenceProtein(problem, { count }).eigenvalues;
        const plan = craigBamptonPlan(structure, {}, count, monitor),
          elimination = eliminatePlan(structure, plan, monitor);
        // Few passes take solves, and many the quadratic forms.
        for (const passes of [0, 1000]) {
          const pass = new Passes(elimination, plan, count, { modes: 30, passes }, monitor).run(totalModes);
          assert(pass.terms.every((own) => own.subarray(6).every((term) => term >= 0)));
          assertClose(pass.estimates.subarray(6), literal);
          plain.eigenvalues.forEach((value, j) =>
            assert(j < 6 || value / full[j] - 1 <= value / pass.lowestDropped)
          );
          // The residual flexibility does not answer the inertia of a kept mode.
          const basis = pass.basis(),
            kept = basis.expand(DenseMatrix.identity(basis.order).columns(0, basis.modal));
          assert(norm(residualCorrections(basis, new Array(basis.modal).fill(1), kept)) < 1e-9 * norm(kept));
        }
      }),
      2,
    ));
});

describe("Thermal motion", () => {
  it("has semidefinite correlations with a unit diagonal, and fluctuations that ignore signs and grow with the modes", () =>
    property(
      fc.property(problems, (problem) => {
        const [few, more] = [count, 2 * count].map((count) => referenceProtein(problem, { count })),
          C = crossCorrelations(few);
        assertClose(C.data, C.transpose().data);
        assertClose(C.diagonal(), problem.sites.map(() => 1));
        assert(symmetricEigen(C).values[0] > -1e-12);
        assert(few.fluctuations.every((value, site) => value < more.fluctuations[site]));
        const siteModes = few.siteModes.clone().scaleColumns(few.rigid.map((_, j) => j % 2 ? -1 : 1));
        assertClose(rootMeanSquares({ ...few, siteModes }, problem.thermalEnergy), few.fluctuations);
      }),
      2,
    ));
});
