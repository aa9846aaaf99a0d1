import { assert, assertAlmostEquals, assertEquals, assertLess, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Matrix } from "ml-matrix";
import { membrane, membraneEigenvalues } from "../../datasets/membrane.ts";
import { rod, rodEigenvalues } from "../../datasets/rod.ts";
import { freeCube } from "../../datasets/solid.ts";
import { dataFile, needs } from "../../testing/needs.ts";
import { onBothBackends } from "../../verify/properties/residuals.ts";
import { InputError } from "../errors.ts";
import { readProblem } from "../io/read_problem.ts";
import { withBackend } from "../linalg/backend/select.ts";
import { combine, kronecker } from "../linalg/sparse/combine.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { Triplets } from "../linalg/sparse/triplets.ts";
import { Monitor } from "../problems/monitor.ts";
import { structure } from "../problems/structure.ts";
import { certifiedNearest } from "./certificate.ts";
import { hertzOf, pencilOf } from "./modal_result.ts";
import { ModeSearch } from "./mode_search.ts";
import { referenceModes } from "./reference.ts";

function assertValues(actual, expected, tolerance, floor = 0) {
  assertEquals(actual.length, expected.length);
  expected.forEach((value, j) =>
    assertAlmostEquals(actual[j], value, tolerance * Math.abs(value) + floor, `mode ${j}`)
  );
}

/** Unit springs between the listed pairs of DOFs. */
function springs(order, pairs) {
  const K = new Triplets(order, order);
  for (const [i, j] of pairs) {
    for (const [a, b, k] of [[i, i, 1], [j, j, 1], [i, j, -1]]) K.addSymmetric(a, b, k);
  }
  return K.compress();
}

const cycle = (n) => springs(n, Array.from({ length: n }, (_, i) => [i, (i + 1) % n]));

for (const backend of ["portable", "native"]) {
  describe(
    `The ${backend} reference matches SciPy`,
    backend === "native" ? needs("data", "openblas") : needs("data"),
    () => {
      for (
        const [name, tolerance] of Object.entries({
          bcsstk09: 1e-8,
          lund: 1e-8,
          beamf: 1e-8,
          "rotor-ansys": 1e-8,
          shellf: 1e-5,
        })
      ) {
        it(`on ${name}`, async () => {
          const entry = JSON.parse(await Deno.readTextFile(dataFile("expected-eigenvalues.json")))[name];
          const problem = await readProblem([dataFile(entry.stiffness), dataFile(entry.mass)]);
          const rigid = entry.rigidBodyModes ?? 0, expected = entry.scipy ?? entry.scipyElastic;
          const result = withBackend(
            { backend },
            () => referenceModes(problem, { count: rigid + expected.length }),
          );
          assertEquals([result.certified, result.rigidBodyModes, result.backend], [true, rigid, backend]);
          assertValues(result.eigenvalues.slice(rigid), expected, tolerance);
        });
      }
    },
  );
}

onBothBackends("The reference", (it) => {
  it("matches the closed form of a square membrane, whose eigenvalues are double", () => {
    const problem = membrane(40, 40), exact = membraneEigenvalues(40, 40, 1600);
    assertValues(referenceModes(problem, { count: 31 }).eigenvalues, exact.slice(0, 31), 1e-12);
    const band = [hertzOf(0.9999 * exact[400]), hertzOf(1.0001 * exact[430])];
    const inside = exact.filter((value) => hertzOf(value) >= band[0] && hertzOf(value) <= band[1]);
    assertValues(referenceModes(problem, { band }).eigenvalues, inside, 1e-12);
  });

  it("takes a mode that lies on the edge of a band as inside", () => {
    const exact = rodEigenvalues(400, 110),
      result = referenceModes(rod(400), { band: [hertzOf(exact[100]), hertzOf(exact[104])] });
    assert(result.certified);
    assertValues(result.eigenvalues, exact.slice(100, 105), 1e-12);
  });

  it("finds six rigid modes of a free cube, and each elastic eigenvalue as often as its symmetry demands", () => {
    const { eigenvalues, rigidBodyModes, certified } = referenceModes(freeCube(6), { count: 20 });
    const elastic = eigenvalues.slice(6),
      copies = elastic.map((a) => elastic.filter((b) => Math.abs(a / b - 1) < 1e-9).length);
    assertEquals([rigidBodyModes, certified], [6, true]);
    // The multiplicities are those of SciPy's dense eigh on the same matrices.
    assertEquals(copies, [2, 2, 3, 3, 3, 3, 3, 3, 2, 2, 1, 3, 3, 3]);
    assertEquals(referenceModes(freeCube(6), { count: 3 }).rigidBodyModes, 3);
  });

  it("solves a cycle graph's Laplacian for every count", () => {
    const n = 24,
      exact = Array.from({ length: n }, (_, k) => 4 * Math.sin(Math.PI * Math.ceil(k / 2) / n) ** 2);
    for (let count = 1; count <= n; count++) {
      const result = referenceModes(structure({ K: cycle(n) }), { count });
      assertEquals([result.certified, result.rigidBodyModes], [true, 1]);
      assertValues(result.eigenvalues, exact.slice(0, count), 1e-12, 1e-14);
    }
  });

  it("counts the rigid modes of many loose parts", () => {
    const K = kronecker(SparseMatrix.identity(30), cycle(20)),
      result = referenceModes(structure({ K }), { count: 32 });
    assertEquals([result.certified, result.rigidBodyModes], [true, 30]);
    assertAlmostEquals(result.eigenvalues[31], 4 * Math.sin(Math.PI / 20) ** 2, 1e-13);
  });

  it("certifies a count that cuts a huge cluster without finding all of it", () => {
    const K = SparseMatrix.diagonal(Array.from({ length: 3000 }, (_, i) => i < 2 ? 1 + i : 5));
    const result = referenceModes(structure({ K }), { count: 9 });
    assert(result.certified);
    assertValues(result.eigenvalues, [1, 2, 5, 5, 5, 5, 5, 5, 5], 1e-13);
    assertLess(result.work.solves, 200);
  });

  it("keeps relative accuracy over thirty decades", () => {
    const exact = Array.from({ length: 31 }, (_, i) => 10 ** i);
    assertValues(
      referenceModes(structure({ K: SparseMatrix.diagonal(exact) }), { count: 31 }).eigenvalues,
      exact,
      1e-10,
    );
  });

  it("says so when fewer eigenvalues are finite than were asked for", () => {
    // Three unit masses on a fixed chain of unit springs, with 200 springs from each to the next.
    const K = combine(
      1,
      springs(600, Array.from({ length: 599 }, (_, i) => [i, i + 1])),
      1,
      SparseMatrix.diagonal(Array.from({ length: 600 }, (_, i) => +(i === 0))),
    );
    const M = SparseMatrix.diagonal(Array.from({ length: 600 }, (_, i) => +(i % 200 === 199)));
    const result = referenceModes(structure({ K, M }), { count: 10 });
    assertValues(result.eigenvalues, [1, 3, 5].map((k) => Math.sin(k * Math.PI / 14) ** 2 / 50), 1e-10);
    assertMatch(result.notices.join(), /only 3 eigenvalues are finite/);
  });

  it("returns the negative eigenvalues of an indefinite K, with a notice", () => {
    const { K, M } = rod(300), exact = rodEigenvalues(300, 5).map((value) => value - 30);
    const result = referenceModes(structure({ K: combine(1, K, -30, M), M }), { count: 5 });
    assertValues(result.eigenvalues, exact, 1e-9);
    assertEquals(result.rigidBodyModes, 0);
    assertMatch(result.notices.join(), /2 of the eigenvalues are negative/);
  });
});

describe("The reference", () => {
  it("takes ml-matrix matrices", () => {
    const result = referenceModes(structure({ K: new Matrix([[2, -1], [-1, 2]]), M: Matrix.eye(2) }));
    assertValues(result.eigenvalues, [1, 3], 1e-14);
  });

  it("names the DOFs of a null vector that K and M share", () => {
    const problem = structure({ K: springs(4, [[0, 1], [2, 3]]), M: SparseMatrix.diagonal([1, 1, 0, 0]) });
    assertThrows(() => referenceModes(problem), InputError, "share a null vector: a motion of DOFs 2, 3 ");
  });

  it("refuses requests that make no sense", () => {
    for (
      const request of [{ count: 0 }, { count: 11 }, { band: [2, 1] }, { band: [0, 1], count: 2 }, {
        target: { re: 1, im: 1 },
      }]
    ) {
      assertThrows(() => referenceModes(rod(10), request), InputError);
    }
  });

  it("finds more copies of an eigenvalue than the narrow blocks of a large model hold", () => {
    const { K, M } = membrane(560, 30), copies = SparseMatrix.identity(6);
    const model = structure({ K: kronecker(copies, K), M: kronecker(copies, M) });
    const { eigenvalues, certified } = referenceModes(model, { count: 7 });
    const [first, second] = membraneEigenvalues(560, 30, 2);
    assertValues(eigenvalues, [...Array(6).fill(first), second], 1e-10);
    assert(certified && model.order >= 100_000);
  });

  it("stops when it is aborted", () => {
    const controller = new AbortController(),
      onProgress = ({ phase }) => phase === "iteration" && controller.abort();
    assertThrows(() => referenceModes(rod(500), { signal: controller.signal, onProgress }), DOMException);
  });

  it("withholds the certificate from a search that cannot find a mode", () => {
    const pencil = pencilOf(rod(300)),
      floor = pencil.findFloor(),
      search = ModeSearch.fromBelow(pencil, floor, new Monitor());
    search.find(8);
    assert(certifiedNearest(search, floor.shift, -Infinity, 5).certificate);
    search.values.splice(2, 1);
    search.find = () => {};
    assertEquals(certifiedNearest(search, floor.shift, -Infinity, 5).certificate, undefined);
  });
});
