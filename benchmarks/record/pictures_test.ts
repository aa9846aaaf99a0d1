import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { bracket } from "../../datasets/bracket.ts";
import { geometryOf } from "../../datasets/geometry.ts";
import { lineStiffness } from "../../datasets/line.ts";
import { membrane } from "../../datasets/membrane.ts";
import { solid } from "../../datasets/solid.ts";
import { record } from "../../reports/test_records.ts";
import { gridMesh, splitIntoTetrahedra } from "../../src/fem/mesh.ts";
import { findMethod } from "../../src/methods.ts";
import { structure } from "../../src/problems/structure.ts";
import { compareMethods } from "../compare.ts";
import { decimated, outerFaces } from "./mesh_surface.ts";
import { sparsityOf } from "./pictures.ts";
import { parseRecord } from "./schema.ts";

const numbers = (list: string) => list.split(" ").map(Number);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const block = (...sizes: number[]) => ({ mesh: gridMesh(sizes, (point) => point), isSolid: true });

describe("the surface of a mesh", () => {
  it("has the outer sides of bricks and of tetrahedra", () => {
    const bricks = block(4, 3, 2), sides = 2 * (4 * 3 + 3 * 2 + 2 * 4);
    assertEquals(outerFaces(bricks).length, sides);
    assertEquals(outerFaces({ ...bricks, mesh: splitIntoTetrahedra(bricks.mesh) }).length, 2 * sides);
  });

  it("stays closed when it is coarsened, even if the solid is thin", () => {
    for (const box of [block(14, 12, 10), block(300, 1, 2)]) {
      const { points, faces } = decimated(box.mesh.nodes, outerFaces(box), 200);
      assert(faces.length <= 200 && faces.length > 80, `${faces.length} faces`);
      // Euler's formula, with each edge in two faces.
      assertEquals(points.length - sum(faces.map(({ corners }) => corners.length)) / 2 + faces.length, 2);
    }
  });

  it("of the sample bracket has a node for each DOF", async () => {
    const problem = await bracket(), { mesh, nodeOf } = geometryOf(problem);
    assertEquals(nodeOf.length, problem.sourceOrder);
    assert([...nodeOf, ...mesh.cells.flat()].every((node) => mesh.nodes[node]?.every(Number.isFinite)));
  });
});

describe("the pictures of a comparison", () => {
  it("count each entry of a large matrix in one of few bins", () => {
    const { counts, bin, nonzeros, bandwidth } = sparsityOf("K", lineStiffness(9600));
    assertEquals([counts.length, bin, nonzeros, bandwidth], [96, 100, 3 * 9600 - 2, 1]);
    assertEquals(numbers(counts[1]).slice(0, 4), [1, 298, 1, 0]);
  });

  it("put the closed-form mode and the given partition of a membrane in their places", async () => {
    const study = await compareMethods(membrane(8, 5, 2), { methods: [], count: 1 });
    const { mesh } = parseRecord(JSON.parse(JSON.stringify(record(study))), "It").studies[0].pictures;
    const [points, motion] = [mesh.points, mesh.modes[0].motion].map(numbers);
    for (let k = 0; k < points.length; k += 3) {
      const shape = Math.sin(Math.PI * points[k] / 999) * Math.sin(Math.PI * points[k + 1] / 666);
      assertEquals(motion.slice(k, k + 2), [0, 0]);
      assertAlmostEquals(motion[k + 2], 999 * shape / Math.sin(4 * Math.PI / 9), 1);
    }
    const [{ sizes, parts }] = mesh.partitions;
    assertEquals([sizes, numbers(parts)], [[10, 25], [...Array(3 * 6).fill(0), ...Array(6 * 6).fill(1)]]);
    study.pictures.mesh.faces += " 0 1 2 999";
    assertThrows(() => parseRecord(record(study), "It"), Error, "do not fit each other");
  });

  it("show the parts that Craig-Bampton used, and no mesh for bare matrices of the same fingerprint", async () => {
    const problem = solid(12, 2, 1), methods = [findMethod("craig-bampton", "structure")];
    const study = await compareMethods(problem, { methods, count: 2, settings: { parts: 3 } });
    const [{ method, sizes }] = study.pictures.mesh.partitions;
    assertEquals(
      [method, sizes.length, problem.order - sum(sizes)],
      ["craig-bampton", 3, study.cases[0].details.interfaceSize],
    );
    const bare = await compareMethods(structure({ K: problem.K.map((x) => x), M: problem.M }), {
      methods: [],
      count: 1,
    });
    assertEquals([bare.pictures.mesh, bare.problem.fingerprint], [undefined, study.problem.fingerprint]);
  });
});
