import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { helixBundle } from "../../datasets/proteins.ts";
import { withFolder } from "../../src/io/test_files.ts";
import { pdbText } from "../../src/io/test_molecules.ts";
import { protein } from "../../src/protein/protein.ts";
import { remodelled } from "../protein_input.ts";
import { inFolder, ritzArguments } from "../test_commands.ts";

const molecule = helixBundle(2, 8);

describe("The options of a protein", () => {
  it("go to the model or to the methods, and a new model forgets those of the old", () => {
    const solid = protein({ molecule, voxel: 4 }),
      same = remodelled(solid, { settings: { cutoff: 9, tol: 1 } });
    assert(same.problem === solid);
    assertEquals(same.settings, { cutoff: 9, tol: 1 });
    const { problem, settings } = remodelled(solid, { settings: { cutoff: 9 }, method: "gnm" });
    assertEquals([problem.elasticModel, problem.details.cutoff, problem.structure.order, settings], [
      "gnm",
      9,
      16,
      {},
    ]);
  });
});

describe("reduce on a PDB file", () => {
  it("guarantees a tolerance, and writes the modes for viewers", () =>
    withFolder({ "a.pdb": pdbText(molecule.atoms) }, async (at) => {
      const args = ritzArguments(
        ..."reduce a.pdb --set model=anm --set cutoff=9 --tol 0.05 --count 9 --out model --json --threads 1"
          .split(" "),
      );
      const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, ...inFolder(at("")) })
        .output();
      assertEquals(code, 0, new TextDecoder().decode(stderr));
      const { errorBounds, details } = JSON.parse(new TextDecoder().decode(stdout));
      assertEquals(errorBounds.map((bound) => bound !== null && bound <= 0.05).lastIndexOf(false), 5);
      assertEquals([details.cutoff, details.partition], [9, "chains"]);
      assertEquals(Deno.readTextFileSync(at("model/modes.nmd")).match(/^mode /gm).length, 3);
    }));
});
