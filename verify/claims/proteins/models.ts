/** From files to solids and networks, against SciPy and ProDy. */
import { namedProtein, publicProtein } from "../../../datasets/proteins.ts";
import { publicFiles } from "../../../datasets/public_data.ts";
import { withInputFile } from "../../../src/io/input_file.ts";
import { LIMITS } from "../../../src/io/limits.ts";
import { wholeText } from "../../../src/io/text.ts";
import type { ProteinOptions, ProteinResult } from "../../../src/problems/protein.ts";
import { thermalFigures } from "../../../src/protein/figures.ts";
import { correlation, crossCorrelations } from "../../../src/protein/fluctuations.ts";
import { networkModes, referenceProtein } from "../../../src/protein/methods.ts";
import { partitioned } from "../../../src/protein/partition.ts";
import { protein } from "../../../src/protein/protein.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { worstDifference, worstRelativeError } from "../measures.ts";
import * as scipy from "./scipy.ts";
import { adkMap, ends, hemoglobin, RIGID, type Solved, ubiquitin } from "./study.ts";

const PRODY = "ProDy's own test data";

/** The numbers of one of ProDy's result files, in the order in which they stand. */
async function prody(name: string): Promise<number[]> {
  const source = "It is among the test data of ProDy or Springcraft; see docs/proteins.md.";
  const [path] = publicFiles("prody", [`pdb/prody_${name}`], source);
  const text = await withInputFile(path, (file) => wholeText(file, LIMITS.problemFileBytes, []));
  return text.trim().split(/[\s,]+/).map(Number);
}

/** `count` modes of a network, or all. */
async function network(file: string, options: ProteinOptions, count?: number): Promise<ProteinResult> {
  const problem = await publicProtein(file, file, options);
  return referenceProtein(problem, { count: count ?? problem.structure.order });
}

/** The correlations of a solid's fluctuations with those of GNM and ANM from 200 modes, or from `anmModes`. */
export function networkAgreement({ problem, full }: Solved, anmModes = 200): number[] {
  const { length } = problem.sites;
  return ([["gnm", Math.min(length, 201)], ["anm", Math.min(3 * length, RIGID + anmModes)]] as const).map((
    [model, count],
  ) => correlation(full.fluctuations, networkModes(problem, model, { count }).fluctuations));
}

/** A cube of 27 points, one of 8 that touches it along an edge, and a lone point. */
function hingedMap(): Float32Array {
  return new Float32Array(512).map((_, p) => {
    const [i, j, k] = [p >> 6, p >> 3 & 7, p & 7];
    return +(Math.max(i, j, k) < 3 || (Math.min(i, j) >= 3 && Math.max(i, j) < 5 && k < 2) || p === 511);
  });
}

export const modelClaims: readonly Claim[] = [{
  source: "Section 2",
  statement: "The solvent-excluded volumes of ubiquitin and hemoglobin mesh into these voxels and DOFs",
  covers: ["structure-io", "protein-fe-ses"],
  standIn: "voxel meshes",
  labels: ["ubiquitin, voxels", "ubiquitin, DOFs", "hemoglobin, voxels", "hemoglobin, DOFs"],
  published: "Tetrahedra inside the surface for a probe of 1.5 Å",
  expected: {
    value: [scipy.ubiquitin, scipy.hemoglobin].flatMap(({ voxels, dofs }) => [voxels, dofs]),
    origin: SCIPY,
  },
  measure: async () =>
    [await ubiquitin(), await hemoglobin()].flatMap((
      { problem },
    ) => [problem.details.voxels as number, problem.structure.order]),
}, {
  source: "Section 2",
  statement:
    "The free solids of ubiquitin and hemoglobin have these eigenvalues, and these fluctuations at five residues",
  covers: ["full-nma", "rmsf"],
  standIn: "voxel meshes",
  published: "No eigenvalue is printed",
  expected: {
    value: [scipy.ubiquitin, scipy.hemoglobin].flatMap((
      { eigenvalues, fluctuations },
    ) => [...eigenvalues, ...fluctuations]),
    relative: 1e-6,
    origin: SCIPY,
  },
  async measure() {
    const both = [await ubiquitin(), await hemoglobin()];
    const value = both.flatMap(({ full }) => [...ends(full), ...full.fluctuations.slice(0, 5)]);
    return { value, figures: thermalFigures(both[1].problem, both[1].full) };
  },
}, {
  source: "Section 3.1",
  statement:
    "A density map, contoured to hold the molecule's mass, gives a solid with these voxels, DOFs and eigenvalues",
  covers: ["structure-io", "protein-fe-density"],
  standIn: "a map of adenylate kinase, for that of the ribosome",
  published: "The ribosome's map is contoured at its expected weight",
  expected: {
    value: [scipy.adkMap.voxels, scipy.adkMap.dofs, ...scipy.adkMap.eigenvalues],
    relative: 1e-6,
    origin: SCIPY,
  },
  async measure() {
    const { problem, full } = await adkMap();
    return [problem.details.voxels as number, problem.structure.order, ...full.eigenvalues.slice(RIGID)];
  },
}, {
  source: "Section 2",
  statement:
    "Without its fragments and hinged pieces, a mesh has six zero modes, from a map at either of two resolutions",
  covers: ["mesh-cleanup"],
  standIn: "a made-up map of three pieces",
  labels: ["voxels", "zero modes", "voxels from the finer map", "zero modes from the finer map"],
  published: "The surface is cleaned and decimated before meshing",
  expected: { value: [27, 6, 27, 6], origin: "the construction of the map" },
  measure() {
    const values = hingedMap(),
      fine = new Float32Array(4096).map((_, p) => values[(p >> 9) * 64 + (p >> 5 & 7) * 8 + (p >> 1 & 7)]);
    return [{ values, n: 8, h: 2 }, { values: fine, n: 16, h: 1 }].flatMap(({ values, n, h }) => {
      const problem = protein({
        map: { values, points: [n, n, n], spacing: [h, h, h], origin: [0, 0, 0] },
        level: 0.5,
        voxel: 2,
      });
      return [problem.details.voxels as number, referenceProtein(problem, { count: 12 }).rigidBodyModes];
    });
  },
}, {
  source: "Section 3.1",
  statement: "The two rings of GroEL, built from one by its BIOMT records, meet in few interface nodes",
  covers: ["structure-io", "partition-biological"],
  standIn: "a coarse mesh of 1OEL, for 1XCK",
  labels: ["residues", "voxels", "DOFs", "interface nodes of the rings", "of the 14 chains"],
  published: "232 and 1865 interface nodes of 18,665",
  expected: { value: [7336, scipy.groelCoarse.voxels, scipy.groelCoarse.dofs, 133, 1051], origin: SCIPY },
  async measure() {
    const problem = await namedProtein("groel-coarse");
    const nodes = (parts: string): number =>
      partitioned(problem, { parts }).structure.partition!.filter((part) => part < 0).length / 3;
    return [
      problem.sites.length,
      problem.details.voxels as number,
      problem.structure.order,
      nodes("copies"),
      nodes("chains"),
    ];
  },
}, {
  source: "Figs. S6 to S8",
  statement: "The fluctuations of the solid of ubiquitin correlate with those of both networks",
  covers: ["gnm", "anm", "rmsf"],
  standIn: "a voxel mesh, with 20 modes",
  labels: ["GNM", "ANM"],
  published: "Above 0.8",
  expected: { atLeast: 0.8, origin: "the paper" },
  measure: async () => networkAgreement(await ubiquitin()),
}, {
  source: "Figs. S6 to S8",
  statement: "The fluctuations of the solid of hemoglobin correlate with those of both networks",
  covers: ["gnm", "anm", "rmsf"],
  profile: "paper",
  standIn: "a voxel mesh, with 50 modes",
  labels: ["GNM", "ANM"],
  published: "Above 0.8",
  expected: { value: [0.70087373, 0.83449518], relative: 1e-4, origin: SCIPY },
  differs: "GNM stays below 0.8. The paper does not give its cutoffs, and ours are ProDy's.",
  measure: async () => networkAgreement(await hemoglobin()),
}, {
  source: "Not in the paper",
  statement: "The networks of ubiquitin have ProDy's eigenvalues: the largest absolute difference",
  covers: ["anm", "gnm"],
  labels: ["ANM, lowest 36", "GNM, lowest 21"],
  published: "ProDy's, to the five digits of its files",
  expected: { atMost: 1e-4, origin: PRODY },
  async measure() {
    const differences: number[] = [];
    for (const [model, count] of [["anm", 36], ["gnm", 21]] as const) {
      const theirs = (await prody(`${model}1ubi_evalues.dat`)).filter((_, k) => k % 2 === 1).slice(0, count);
      differences.push(worstDifference((await network("1ubi.pdb", { model }, count)).eigenvalues, theirs));
    }
    return differences;
  },
}, {
  source: "Not in the paper",
  statement: "The ANM of 7CAL has ProDy's lowest 20 non-zero eigenvalues: the largest relative difference",
  covers: ["anm"],
  published: "ProDy's, at a cutoff of 13 Å",
  expected: { atMost: 1e-6, origin: "ProDy, as recorded in Springcraft's test data" },
  async measure() {
    const { eigenvalues } = await network("7cal.pdb.gz", { model: "anm", cutoff: 13 }, RIGID + 20);
    const theirs = await prody("anm13_evals_7cal.csv.gz");
    return worstRelativeError(eigenvalues.slice(RIGID), theirs.slice(RIGID, RIGID + 20));
  },
}, {
  source: "Not in the paper",
  statement:
    "All modes of 1L2Y give ProDy's eigenvalues, fluctuations and cross-correlations: the largest differences",
  covers: ["anm", "gnm", "rmsf", "cross-correlation-map"],
  labels: ["ANM", "GNM"].flatMap((model) =>
    ["eigenvalues", "mean squares, relative", "correlations"].map((what) => `${model} ${what}`)
  ),
  published: "ProDy's, at cutoffs of 13 and 7 Å",
  expected: { atMost: 1e-6, origin: "ProDy, as recorded in Springcraft's test data" },
  async measure() {
    const differences: number[] = [];
    for (const [model, cutoff] of [["anm", 13], ["gnm", 7]] as const) {
      const result = await network("1l2y.pdb", { model, cutoff });
      const theirs = (what: string): Promise<number[]> => prody(`${model}${cutoff}_${what}_1l2y.csv`);
      differences.push(
        worstDifference(result.eigenvalues, await theirs("evals")),
        worstRelativeError(result.fluctuations.map((value) => value * value), await theirs("fluctuations")),
        worstDifference(crossCorrelations(result).data, await theirs("dcc_norm")),
      );
    }
    return differences;
  },
}, {
  source: "Not in the paper",
  statement: "The mmCIF file of 3O21 gives its 1489 residues and these ANM eigenvalues",
  covers: ["structure-io", "anm"],
  profile: "paper",
  published: "Those of the PDB file",
  expected: { value: [1489, ...scipy.glua3Anm], relative: 1e-6, origin: SCIPY },
  async measure() {
    const { eigenvalues, fluctuations } = await network("3o21.cif.gz", { model: "anm" }, RIGID + 5);
    return [fluctuations.length, ...eigenvalues.slice(RIGID)];
  },
}];
