import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { helixBundle } from "../../datasets/proteins.ts";
import { InputError } from "../errors.ts";
import { atom } from "../io/test_molecules.ts";
import { proportionalShares } from "../reduction/adaptive/passes.ts";
import { networkModes, reduceProtein, referenceProtein } from "./methods.ts";
import { partitioned } from "./partition.ts";
import { protein } from "./protein.ts";

const molecule = helixBundle(3, 8);
const moved = (atoms, shift, chain) =>
  atoms.map((a) => ({ ...a, chain, position: a.position.map((x) => x + shift) }));

describe("A protein", () => {
  it("has the residues that ProDy selects as calpha", () => {
    const atoms = [
      atom(1, [0, 0, 0], { alternate: "A" }),
      atom(1, [0, 1, 0], { alternate: "B" }),
      atom(1, [3, 0, 0], { insertion: "A" }),
      atom(2, [6, 0, 0], { residue: "MSE" }),
      atom(3, [9, 0, 0], { residue: "CA", element: "CA" }),
      atom(4, [9, 3, 0], { residue: "SAM" }),
    ];
    const { sites, notices } = protein({ molecule: { atoms }, model: "gnm" });
    assertEquals(sites.map(({ position }) => position), [[0, 0, 0], [3, 0, 0], [6, 0, 0]]);
    assertStringIncludes(notices.join(), "CA, SAM");
  });

  it("refuses a network that is none, or has no reach", () => {
    const problem = protein({ molecule, model: "gnm" });
    assertThrows(() => networkModes(problem, "anm", { cutoff: 0 }), InputError, "option cutoff");
    assertThrows(() => networkModes(problem, "solid"), InputError, "anm or gnm");
  });

  it("lists the components of a network that falls apart, and has the zero modes of each", () => {
    const { atoms } = helixBundle(1, 8),
      apart = [...atoms, ...moved(atoms, 50, "B"), atom(7, [-50, 0, 0], { chain: "C" })];
    const problem = protein({ molecule: { atoms: apart }, model: "anm" }), result = referenceProtein(problem);
    assertStringIncludes(problem.notices[0], "8 residues (A:1-8), 8 residues (B:1-8), 1 residue (C:7)");
    assertEquals([result.rigidBodyModes, result.eigenvalues.length], [15, 35]);
    assert(result.fluctuations.every((value) => value < 10));
    assertEquals(reduceProtein(problem).rigidBodyModes, 15);
  });

  it("tells of zero modes that loose residues add", () => {
    const problem = protein({
      molecule: { atoms: [...molecule.atoms, atom(9, [0, 0, 19], { chain: "C" })] },
      model: "anm",
      cutoff: 9,
    });
    assertStringIncludes(referenceProtein(problem).notices.join(), "free motion explains 6");
  });

  it("names the residues that the solid has lost", () => {
    const atoms = [...molecule.atoms, ...moved(helixBundle(1, 8).atoms, 40, "D")];
    assertStringIncludes(protein({ molecule: { atoms } }).notices.join(), "means nothing: D:1-8.");
  });

  it("takes its chains and its mass from atoms that are fitted into a map", () => {
    const values = new Float32Array(1728).map((_, p) => {
      const at = [Math.floor(p / 144), Math.floor(p / 12) % 12, p % 12].map((index) => 3 * index - 9);
      return -Math.min(
        ...molecule.atoms.map(({ position }) => Math.hypot(...position.map((x, k) => x - at[k]))),
      );
    });
    const map = { values, points: [12, 12, 12], spacing: [3, 3, 3], origin: [-9, -9, -9] },
      problem = protein({ map, molecule });
    assertEquals([problem.details.voxels, problem.sites.length], [Math.round(120 * 14.2 / 0.813 / 27), 24]);
    assertEquals(partitioned(problem).rule, "chains");
    assertThrows(() => protein({ map }), InputError, "--set mass=");
    assertThrows(
      () => protein({ map: { ...map, origin: [90, 0, 0] }, molecule }),
      InputError,
      "Fit the structure",
    );
  });

  it("gives the frequencies of a solid in hertz", () => {
    const { eigenvalues, frequenciesHz } = referenceProtein(protein({ molecule }), { count: 7 });
    assertAlmostEquals(frequenciesHz[6] / 1e12, Math.sqrt(eigenvalues[6]) / (2 * Math.PI), 1e-14);
  });

  it("refuses what it cannot use, and says why", () => {
    const refusals = [
      [{ cutoff: 10 }, "this is a solid"],
      [{ model: "anm", voxel: 3 }, "the model is anm"],
      [{ model: "gnm", cutoff: 1 }, "no spring"],
      [{ chains: "X" }, "The chains are A, B, C"],
      [{ assembly: 1 }, "defines none"],
      [{ voxel: 60 }, "would be empty"],
      [{ poisson: 0.5 }, "Poisson"],
      [{ molecule: { atoms: molecule.atoms.filter(({ name }) => name === "CA") } }, "anm or gnm"],
      [{ molecule: { atoms: [...molecule.atoms, ...molecule.atoms] }, model: "anm" }, "at one place"],
    ];
    for (const [input, words] of refusals) {
      assertThrows(() => protein({ molecule, ...input }), InputError, words);
    }
    for (
      const [parts, words] of [[["A+B", "B"], "twice"], ["rings", "Give groups"], ["copies", "one part"], [
        9999,
        "Cannot cut",
      ]]
    ) {
      assertThrows(() => reduceProtein(protein({ molecule }), { parts }), InputError, words);
    }
  });
});

describe("The reduction of a protein", () => {
  it("shares modes by largest remainder", () => {
    assertEquals([
      proportionalShares(5, [10, 10]),
      proportionalShares(7, [5, 30, 15]),
      proportionalShares(99, [3, 4]),
    ], [[3, 2], [1, 4, 2], [3, 4]]);
  });

  it("makes one more part of the chains that no group names", () => {
    assertEquals(reduceProtein(protein({ molecule }), { parts: "A+C", count: 8 }).model.details.parts, 2);
  });

  it("guarantees its tolerance if asked to", () => {
    const problem = protein({ molecule }), count = 12, { eigenvalues } = referenceProtein(problem, { count });
    const reduced = reduceProtein(problem, { count, tol: 1e-3, guarantee: true, parts: 2 });
    for (let j = 6; j < count; j++) {
      assert(
        reduced.eigenvalues[j] / eigenvalues[j] - 1 <= reduced.errorBounds[j] &&
          reduced.errorBounds[j] <= 1e-3,
      );
    }
  });
});
