import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { thickenedBlock, thickenedPlate } from "../../datasets/thickened_plates.ts";
import { InputError } from "../../src/errors.ts";
import { abs, minus } from "../../src/linalg/complex.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { range, sortingOrder } from "../../src/linalg/indices.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { parametric } from "../../src/problems/parametric.ts";
import {
  interpolatedModes,
  referenceParametric,
  structureAt,
} from "../../src/reduction/parametric/full_model.ts";
import { denominator, interpolated, weightsOf } from "../../src/reduction/parametric/interpolation.ts";
import { nxProm, parametricModel, rebuiltCraigBampton } from "../../src/reduction/parametric/nx_prom.ts";
import { evaluateModel } from "../../src/reduction/parametric/online.ts";
import { property } from "../../testing/property.ts";
import { relativeDifference } from "../claims/measures.ts";
import { assertSameList } from "./assertions.ts";

const MESH = { cells: 2, layers: 1, width: 1, thickness: 0.5 }, CHANGES = [0, 0.1, 0.2, 0.3, 0.4];
const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + (high - low) * k / 1000);
const design = fc.tuple(between(0, 0.4), between(0, 0.4));
const few = { modes: 3, count: 5 };

/** Four blocks round a cross-point, two of them parametric. `matrices` may replace how they vary. */
function square({ clamped = true, matrices, mesh = MESH } = {}) {
  const side = 2 * mesh.cells + 1, rises = (u, v) => u === 1 && v === 1;
  return [[0, 0], [1, 0], [0, 1], [1, 1]].map(([I, J], c) => {
    const block = (change) => thickenedBlock(mesh, rises, change, clamped && J === 0);
    const { K, M, places } = block(0), first = clamped ? 1 : 0;
    const dofs = places.map(([u, v, w], i) =>
      3 * (((J * mesh.cells + v - first) * side + I * mesh.cells + u) * 2 + w) + i % 3
    );
    if (c % 2 === 0) return { dofs, K, M };
    return { dofs, thickness: mesh.thickness, changes: CHANGES, matrices: matrices?.(K, M) ?? block };
  });
}

const held = parametric({ components: square() });

function assertAbove(upper, lower) {
  assert(lower.eigenvalues.length > 0);
  lower.eigenvalues.forEach((value, j) => assert(upper.eigenvalues[j] >= value * (1 - 1e-10)));
}

describe("rational interpolation", () => {
  it("is cardinal, and reproduces any quartic over D, also from uneven samples", async () => {
    const gaps = fc.array(between(0.05, 0.3), { minLength: 4, maxLength: 4 });
    const quartic = fc.array(between(-1, 1), { minLength: 5, maxLength: 5 });
    await property(
      fc.property(gaps, quartic, between(0.1, 3), between(0, 1), (gaps, quartic, thickness, share) => {
        const changes = gaps.reduce((list, gap) => [...list, list.at(-1) + gap], [0]), d = share * changes[4];
        const weights = (at) => weightsOf("rational", { thickness, changes }, at);
        changes.forEach((at, r) =>
          weights(at).forEach((b, s) => assert(Math.abs(b - Number(r === s)) < 1e-14))
        );
        const rational = (x) => quartic.reduce((sum, c) => sum * x + c) / denominator(x, thickness);
        for (const f of [() => 1, (x) => x, rational]) {
          assert(Math.abs(weights(d).reduce((sum, b, s) => sum + b * f(changes[s]), 0) - f(d)) < 1e-10);
        }
      }),
    );
  });

  it("is exact for a stretched brick only with the thickness of that brick", () => {
    const matrices = (change) => thickenedBlock({ ...MESH, cells: 1 }, () => true, change);
    const [right, wrong] = [0.5, 2].map((thickness) => {
      const [brick] = parametric({ components: [{ thickness, changes: CHANGES, matrices }] }).components;
      return relativeDifference(
        interpolated("rational", brick, 0.37).K.toDense(),
        matrices(0.37).K.toDense(),
      );
    });
    assert(right < 1e-14 && wrong > 1e-6, `${right}, ${wrong}`);
  });

  it("keeps K symmetric, and free of force in a translation", async () => {
    await property(
      fc.property(between(0, 0.4), (d) => {
        const K = interpolated("rational", held.components[3], d).K.toDense();
        assertEquals(relativeDifference(K.transpose(), K), 0);
        assert(norm(multiply(K, DenseMatrix.of(K.rows, 3, (i, j) => Number(i % 3 === j)))) < 1e-13 * norm(K));
      }),
      10,
    );
  });
});

describe("NX-PROM", () => {
  it("has the matrices T^T K T and T^T M T of the interpolated model, with any interface", async () => {
    await property(
      fc.property(design, fc.constantFrom("none", "local", "system"), (at, interfaceReduction) => {
        const { model } = nxProm(held, { at, ...few, interfaceReduction, interfaceModes: 8 });
        const whole = structureAt(held, at, "rational"), T = model.expand(DenseMatrix.identity(model.order));
        for (const name of ["K", "M"]) {
          assert(relativeDifference(model[name], inner(T, multiply(whole[name], T))) < 1e-11);
        }
        const f = randomMatrix(held.order, 2, seededRandom());
        assert(relativeDifference(model.project(f), inner(T, f)) < 1e-13);
        model.physical.forEach((dof, j) => dof >= 0 && assertEquals(T.get(dof, j), 1));
      }),
      9,
    );
  });

  it("is continuous across a sample, where it is an upper bound with no stiffness coupling", () => {
    const [below, at, above] = [-1e-10, 0, 1e-10].map((step) => nxProm(held, { at: 0.2 + step, ...few }));
    for (const near of [below, above]) assert(relativeDifference(near.model.K, at.model.K) < 1e-8);
    assertAbove(at, referenceParametric(held, { at: 0.2, count: 5 }));
    const { K, order, details: { interfaceSize: size } } = at.model;
    const root = K.diagonal().map((k) => 1 / Math.sqrt(k));
    assert(norm(K.clone().scaleRows(root).scaleColumns(root).block(size, 0, order - size, size)) < 1e-11);
  });

  it("is Craig-Bampton if the parameter only scales the stiffness", () => {
    const matrices = (K, M) => (d) => ({ K: K.map((value) => value * (1 + d)), M });
    const problem = parametric({ components: square({ matrices }), at: [0.13, 0.35] });
    const nx = nxProm(problem, { modes: 4 });
    assertEquals(nx.model.details.parametricModes, [4, 4]);
    assertSameList(nx.eigenvalues, rebuiltCraigBampton(problem, { modes: 4 }).eigenvalues, 1e-9);
  });

  it("rises with interface reduction, and stays if that drops nothing", async () => {
    const whole = parametricModel(held, few);
    const models = ["local", "system"].map((interfaceReduction) =>
      [8, 1000].map((interfaceModes) => parametricModel(held, { ...few, interfaceReduction, interfaceModes }))
    );
    await property(
      fc.property(design, (at) => {
        const plain = evaluateModel(whole, at);
        for (const [small, all] of models) {
          const reduced = evaluateModel(small, at);
          assert(reduced.reducedOrder < plain.reducedOrder);
          assertAbove(reduced, plain);
          assertSameList(evaluateModel(all, at).eigenvalues, plain.eigenvalues, 1e-9);
        }
      }),
      2,
    );
  });

  it("does not depend on the order of components, of their rows or of the DOFs", async () => {
    const options = { ...few, interfaceReduction: "local", interfaceModes: 9 };
    const expected = nxProm(held, { ...options, at: [0.13, 0.35] }).eigenvalues;
    await property(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed), shuffled = (n) => sortingOrder(Array.from({ length: n }, random));
        const names = shuffled(held.order);
        const components = square().reverse().map((component) => {
          const rows = shuffled(component.dofs.length), dofs = rows.map((row) => names[component.dofs[row]]);
          const moved = ({ K, M }) => ({ K: K.block(rows, rows), M: M.block(rows, rows) });
          return component.K
            ? { dofs, ...moved(component) }
            : { ...component, dofs, matrices: (d) => moved(component.matrices(d)) };
        });
        assertSameList(
          nxProm(parametric({ components, at: [0.35, 0.13] }), options).eigenvalues,
          expected,
          1e-7,
        );
      }),
      2,
    );
  });

  it("holds nothing that grows with the interior, and asks for no matrices online", () => {
    let calls = 0;
    const chain = (n) => {
      const [K, M] = [
        DenseMatrix.of(n, n, (i, j) => i === j ? 2 : -Number(Math.abs(i - j) === 1)),
        SparseMatrix.identity(n),
      ];
      const matrices = (d) => (calls++, { K: K.clone().scale(1 + d), M });
      const components = [{ dofs: range(0, n), K, M }, {
        dofs: range(n - 1, 2 * n - 1),
        changes: CHANGES,
        matrices,
      }];
      return parametricModel(parametric({ components, response: { loads: [{ dof: 3, value: 1 }] } }), {
        modes: 4,
      });
    };
    const numbers = (item) =>
      ArrayBuffer.isView(item)
        ? item.buffer.byteLength
        : Object(item) === item
        ? Object.values(item).reduce((sum, each) => sum + numbers(each), 0)
        : 0;
    const [short, long] = [chain(20), chain(200)];
    assertEquals(numbers(long), numbers(short));
    calls = 0;
    assert(evaluateModel(long, 0.33, { count: 3, frequenciesHz: [0.001] }).converged);
    assertEquals(calls, 0);
  });

  it("takes a free structure, and a lone component without an interface", () => {
    const free = parametric({ components: square({ clamped: false }), at: 0.27 });
    const exact = referenceParametric(free).frequenciesHz.slice(6);
    for (
      const result of [
        nxProm(free),
        evaluateModel(parametricModel(free, { interfaceReduction: "local" }), 0.27),
      ]
    ) {
      assert(result.converged, result.notices.join());
      assert(result.rigidBodyModes === 6 || result.notices.join().includes("lowest 6 modes are rigid"));
      assertSameList(result.frequenciesHz.slice(6), exact, 5e-3);
    }
    const lone = parametric({ components: [{ ...square()[1], dofs: undefined }], at: 0.27 });
    for (const interfaceReduction of ["none", "local", "system"]) {
      assertSameList(
        nxProm(lone, { ...few, modes: 8, interfaceReduction }).eigenvalues,
        referenceParametric(lone, few).eigenvalues,
        1e-3,
      );
    }
  });

  it("warns when it strains rigid rotations, and is then made accurate by exactRigid", () => {
    // A strip of thin blocks: the thickened one at its tip does little but turn.
    const mesh = { cells: 2, layers: 1, width: 2, thickness: 0.2 }, changes = [0, 0.25, 0.5, 0.75, 1];
    const components = Array.from({ length: 3 }, (_, J) => {
      const matrices = (d) => thickenedBlock(mesh, (u, v) => u === 1 && v === 1, d, J === 0);
      const { K, M, places } = matrices(0);
      const dofs = places.map(([u, v, w], i) => 3 * (((2 * J + v - 1) * 3 + u) * 2 + w) + i % 3);
      return J === 2 ? { dofs, thickness: 0.2, changes, matrices } : { dofs, K, M };
    });
    const problem = parametric({ components, at: 0.37 }),
      exact = referenceParametric(problem, few).eigenvalues;
    const [plain, corrected] = [false, true].map((exactRigid) => nxProm(problem, { ...few, exactRigid }));
    const [error, rest] = [plain, corrected].map(({ eigenvalues }) =>
      Math.max(...eigenvalues.map((value, j) => Math.abs(value / exact[j] - 1)))
    );
    const [, percent] = /by about ([\d.]+)%/.exec(plain.notices.join());
    assertSameList([percent / 100], [error], 0.2);
    assert(error > 0.01 && rest < error / 10, `${error}, ${rest}`);
    assertEquals(corrected.notices, []);
    const free = parametric({ components: square({ clamped: false }), at: 0.27 });
    assertEquals(nxProm(free, { exactRigid: true }).rigidBodyModes, 6);
  });

  it("calls an answer void if interpolation sinks an eigenvalue, however slightly, and wherever one looks", () => {
    const cubic = interpolatedModes(thickenedPlate("l-small"), "cubic", { frequenciesHz: [] });
    const plate = thickenedPlate("thickened-plate");
    const above = interpolatedModes(plate, "quartic", { band: [30_000, 60_000], frequenciesHz: [] });
    for (const { converged, notices } of [cubic, above]) {
      assert(!converged);
      assertStringIncludes(notices.join(), "void");
    }
  });
});

describe("the forced response", () => {
  const loaded = (from, to, clamped = true, damping) =>
    parametric({
      components: square({ clamped }),
      at: [0.13, 0.35],
      response: {
        loads: [{ dof: from, value: 2 }],
        outputs: [to],
        damping,
        frequenciesHz: [3e3, 4e4, 2e5, 9e5],
      },
    });
  const dof = fc.nat(held.order - 1);

  it("is that of a dense complex solve", async () => {
    await property(
      fc.property(dof, dof, fc.boolean(), fc.constantFrom(0, 0.03), (from, to, clamped, damping) => {
        const problem = loaded(from, to, clamped, damping), { K, M, order } = structureAt(problem);
        const { frequenciesHz, displacements: [u] } = referenceParametric(problem, { count: 1 }).response;
        frequenciesHz.forEach((hertz, k) => {
          const A = combine({ re: 1, im: damping }, K, -((2 * Math.PI * hertz) ** 2), M).toDense();
          const x = lu(A).solve(DenseMatrix.of(order, 1, (i) => i === from ? 2 : 0));
          assert(abs(minus(u[k], x.getComplex(to, 0))) < 1e-8 * norm(x));
        });
      }),
      6,
    );
  });

  it("is reciprocal in the reduced model, with or without its basis", async () => {
    await property(
      fc.property(dof, dof, (a, b) => {
        const options = { ...few, interfaceReduction: "local", interfaceModes: 9 };
        const [there] = nxProm(loaded(a, b), options).response.displacements;
        const [back] =
          evaluateModel(parametricModel(loaded(b, a), options), [0.13, 0.35]).response.displacements;
        const size = Math.max(...there.map((u) => abs(u)));
        there.forEach((u, k) => assert(abs(minus(u, back[k])) < 1e-6 * size));
      }),
      2,
    );
  });

  it("is refused at rest for a free structure", () => {
    assertThrows(
      () => referenceParametric(loaded(1, 2, false), { frequenciesHz: [0, 5] }),
      InputError,
      "0 Hz",
    );
  });
});
