import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { dataFile, needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { InputError } from "../errors.ts";
import { modelAtoms } from "../protein/atoms.ts";
import { referenceProtein } from "../protein/methods.ts";
import { protein } from "../protein/protein.ts";
import { parseMmcif } from "./mmcif.ts";
import { formatFluctuations, formatNmd } from "./nmd.ts";
import { parsePdb } from "./pdb.ts";
import { readMolecule } from "./protein_files.ts";
import { readProblem } from "./read_problem.ts";
import { bytesOf, gzipped, withFolder } from "./test_files.ts";
import { atom, cifText, mrcBytes, pdbText } from "./test_molecules.ts";

const read = (content, name = "file") => withFolder({ [name]: content }, (at) => readMolecule(at(name)));
const atoms = [
  atom(-1, [-100.125, -200.5, 3], { bFactor: 100.25 }),
  atom(52, [1, 2, 3], { insertion: "B", alternate: "A", chain: "b" }),
  atom(3, [4, 5, 6], { name: "O5'", element: "O", residue: "DA" }),
];
const REMARKS = [
  "BIOMOLECULE: 1",
  "APPLY THE FOLLOWING TO CHAINS: A,",
  "                   AND CHAINS: C",
  ...[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, -1, 0, 10], [1, 0, 0, 0], [0, 0, 1, 0]].map((row, k) =>
    `  BIOMT${k % 3 + 1}   ${k < 3 ? 1 : 2} ${row.map((x) => x.toFixed(6)).join(" ")}`
  ),
].map((line) => `REMARK 350 ${line}\n`).join("");
const OPERATORS = `loop_
_pdbx_struct_oper_list.id
_pdbx_struct_oper_list.name
${
  [1, 2, 3].flatMap((i) => [...[1, 2, 3].map((j) => `matrix[${i}][${j}]`), `vector[${i}]`]).map((item) =>
    `_pdbx_struct_oper_list.${item}`
  ).join("\n")
}
1 'it's the identity' 1 0 0 0 0 1 0 0 0 0 1 0
2
;a turn,
_not.an_item
;
0 -1 0 0 1 0 0 0 0 0 1 0
X0 . 1 0 0 10 0 1 0 0 0 0 1 0
_pdbx_struct_assembly_gen.assembly_id 1
_pdbx_struct_assembly_gen.oper_expression '(X0)(1-2)'
_pdbx_struct_assembly_gen.asym_id_list Y,Z
`;
const placed = (molecule) =>
  modelAtoms(molecule, { assembly: 1 }, []).map(({ chain, position }) => [chain, position]);

describe("A PDB file", () => {
  it("is read by its columns, packed or not, with any line ends", async () => {
    for (const content of [pdbText(atoms), gzipped(pdbText(atoms).replaceAll("\n", "\r\n"))]) {
      assertEquals((await read(content)).molecule.atoms, atoms);
    }
  });

  it("gives its first model, and says so", async () => {
    const { molecule, notices } = await read(
      `MODEL 1\n${pdbText(atoms)}ENDMDL\nMODEL 2\n${pdbText(atoms)}ENDMDL\n`,
    );
    assertEquals(molecule.atoms.length, 3);
    assertStringIncludes(notices[0], "2 models");
  });

  it("takes segments for chains, names for elements, and hybrid-36 numbers", async () => {
    const line = "ATOM      1 1HB  ALA  A001       1.000   2.000   3.000  1.00  0.00      PROA";
    const [{ chain, element, residueNumber }] = (await read(line)).molecule.atoms;
    assertEquals([chain, element, residueNumber], ["PROA", "H", 10001]);
  });

  it("builds its assembly from the chains that are listed", async () => {
    const { molecule } = await read(
      REMARKS + pdbText([atom(1, [1, 2, 3]), atom(1, [9, 9, 9], { chain: "B" })]),
    );
    assertEquals(placed(molecule), [["A", [1, 2, 3]], ["A-2", [8, 1, 3]]]);
  });

  it("is refused at the line that is shifted or cut short", async () => {
    const text = pdbText(atoms);
    for (
      const wrong of [
        text.slice(0, -30),
        text.replace("DA A", "DA  A"),
        text.replace("ATOM      3", " ATOM     3"),
      ]
    ) {
      await assertRejects(() => read(wrong), InputError, "line 3");
    }
  });
});

describe("An mmCIF file", () => {
  it("gives the author's chains and numbers, of the first model", async () => {
    const { molecule, notices } = await read(`${cifText(atoms)}ATOM C CA . ALA Z ? 0 0 0 0 1 A 2\n`);
    assertEquals(molecule.atoms, atoms.map((each) => ({ ...each, unit: "Z" })));
    assertStringIncludes(notices[0], "2 models");
  });

  it("applies a product of operators from the right", async () => {
    const { molecule } = await read(cifText([atom(1, [1, 2, 3])]) + OPERATORS);
    assertEquals(placed(molecule), [["A", [11, 2, 3]], ["A-2", [8, 1, 3]]]);
  });

  it("is refused if a row is short or a number is none", async () => {
    await assertRejects(() => read(cifText(atoms).slice(0, -5)), InputError, "line 20");
    await assertRejects(() => read(cifText(atoms).replace("-200.5", "-200,5")), InputError, "cartn_y");
    await assertRejects(() => read(cifText(atoms).replace("b 1", "b 1\0")), InputError, "model_num");
  });

  it("gives the atoms and assemblies of the PDB file of 3O21", needs("data"), async () => {
    const [pdb, cif] = await Promise.all(
      ["pdb", "cif"].map((type) => readMolecule(dataFile(`pdb/3o21.${type}.gz`))),
    );
    for (const assembly of [undefined, 2]) {
      const [a, b] = [pdb, cif].map(({ molecule }) =>
        modelAtoms(molecule, { assembly }, []).map(({ unit: _, ...rest }) => rest)
      );
      assertEquals(JSON.stringify(a), JSON.stringify(b));
    }
  });
});

describe("An MRC map", () => {
  it("is the same in every order of axes and bytes, mode and length of header", async () => {
    const values = Array.from(
      { length: 24 },
      (_, p) => 100 * Math.floor(p / 12) + 10 * (Math.floor(p / 4) % 3) + p % 4,
    );
    for (
      const form of [{}, { axes: [3, 1, 2], little: false }, { axes: [2, 1, 3], mode: 1 }, {
        mode: 12,
        extended: 80,
      }]
    ) {
      const { map } = await read(mrcBytes(form));
      assertEquals({ ...map, values: [...map.values] }, {
        points: [2, 3, 4],
        spacing: [2, 2, 2],
        origin: [-2, 0, 10],
        values,
      });
    }
    assertEquals((await read(mrcBytes({ origin: [1, 2, 3] }))).map.origin, [1, 2, 3]);
  });

  it("is refused if it is cut short or complex", async () => {
    await assertRejects(() => read(mrcBytes().subarray(0, 1100)), InputError, "promises 1120 bytes");
    await assertRejects(() => read(mrcBytes({ mode: 4 })), InputError, "mode 4");
  });
});

describe("Damaged files of molecules", () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(..."\n \t'\";_#.-?(),019eEA", "loop_", "", "1e999")),
    { minLength: 1, maxLength: 4 },
  );
  const edited = (text, list) =>
    list.reduce((s, [at, cut, put]) => s.slice(0, at % s.length) + put + s.slice(at % s.length + cut), text);
  const refusal = (error) => assert(error instanceof InputError, error);

  for (
    const [parse, text] of [[parsePdb, REMARKS + pdbText(atoms)], [parseMmcif, cifText(atoms) + OPERATORS]]
  ) {
    it(`give ${parse.name} finite atoms or an InputError`, () =>
      property(
        fc.property(edits, (list) => {
          let found;
          try {
            found = modelAtoms(parse(edited(text, list), "file", []), { assembly: 1 }, []);
          } catch (error) {
            return refusal(error);
          }
          assert(
            found.every(({ position, bFactor, residueNumber }) =>
              [...position, bFactor, residueNumber].every(Number.isFinite)
            ),
          );
        }),
        1000,
      ));
  }

  it("give a solid or an InputError, whatever the header of a map holds", () =>
    property(
      fc.asyncProperty(
        fc.nat(55),
        fc.oneof(fc.integer({ min: -2, max: 13 }), fc.integer()),
        async (word, value) => {
          const bytes = mrcBytes();
          new DataView(bytes.buffer).setInt32(4 * word, value, true);
          await read(bytes, "a.mrc").then(({ map }) => protein({ map, level: 1 })).then(
            ({ structure }) => assert(structure.K.values.every(Number.isFinite)),
            refusal,
          );
        },
      ),
      100,
    ));
});

describe("A protein's files", () => {
  const pair = [atom(1, [0, 0, 0]), atom(2, [3, 0, 0], { chain: "=" })];

  it("are named by a problem file, relative to it", () =>
    withFolder({
      "p.json": '{"kind":"protein","structure":"in/a.ent","model":"gnm"}',
      "in/a.ent": bytesOf(pdbText(pair)),
    }, async (at) => {
      assertEquals((await readProblem([at("p.json")])).structure.K.toDense().toRows(), [[1, -1], [-1, 1]]);
      await assertRejects(() => readProblem([at("in/a.ent"), at("in/a.ent")]), InputError, "one of each");
    }));

  it("hold the one elastic mode of a spring, and no sign that Tcl or a spreadsheet would run", () => {
    const problem = protein({ name: "[exec x]", molecule: { atoms: pair }, model: "anm" }),
      result = referenceProtein(problem);
    const lines = [...formatNmd(problem, result)].join("").trim().split("\n");
    assertEquals([lines[0], lines[4], lines.length], ["name _exec_x_", "chainids A _", 9]);
    // The eigenvalue is 2.
    assertEquals(lines[8].split(" ").slice(1).map((x) => Math.abs(x)), [
      1,
      0.7071068,
      0.707107,
      0,
      0,
      0.707107,
      0,
      0,
    ]);
    assertStringIncludes(
      [...formatFluctuations(problem, result)].join(""),
      "\n_,2,,ALA,3.000,0.000,0.000,0,0.5,6.579736\n",
    );
  });
});
