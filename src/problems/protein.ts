/** The normal modes of a molecule, as a solid or as a network of springs. Units: angstrom, dalton, picosecond. */
import { z } from "zod";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import type { Settings } from "./method.ts";
import type { Atom, DensityMap, Molecule } from "./molecule.ts";
import type { Details, ModalResult } from "./result.ts";
import type { Structure } from "./structure.ts";

/** A mesh of tetrahedra, an anisotropic network or a Gaussian one. */
export type ElasticModel = "solid" | "anm" | "gnm";

/** How a molecule becomes a model. */
export interface ProteinOptions {
  /** The default is `solid`. */
  model?: ElasticModel;
  /** Builds this biological assembly. Without it the atoms are those of the file. */
  assembly?: string | number;
  /** Keeps only these chains, and their copies. */
  chains?: string | number | readonly (string | number)[];
  /** The reach of a network's springs: by default 15 for `anm` and 10 for `gnm`. */
  cutoff?: number;
  /** The edge of the solid's cubes. The default grows with the molecule. */
  voxel?: number;
  /** Samples of the surface along an edge of a cube; 6 by default. */
  samples?: number;
  /** The radius of the solvent; 1.5 by default. */
  probe?: number;
  /** A map is contoured so that it holds this mass. */
  mass?: number;
  /** Or at this value. */
  level?: number;
  /** Young's modulus of the solid in GPa; 1 by default. */
  young?: number;
  /** Poisson's ratio of the solid; 0.3 by default. */
  poisson?: number;
  /** Of the solid's fluctuations, in kelvin; 300 by default. */
  temperature?: number;
}

const id = z.union([z.string(), z.number()]), positive = z.number().positive();

/** The schema of `ProteinOptions`. */
export const proteinShape = {
  model: z.enum(["solid", "anm", "gnm"]).optional().describe("The elastic model"),
  assembly: id.optional().describe("The biological assembly to build"),
  chains: z.union([id, z.array(id).min(1)]).optional().describe("The chains to keep"),
  cutoff: positive.optional().describe("The reach of the springs, in angstroms"),
  voxel: z.number().min(0.5).max(100).optional().describe("The edge of the solid's cubes, in angstroms"),
  samples: z.int().min(1).max(32).optional().describe("Samples of the surface along an edge of a cube"),
  probe: z.number().min(0).max(10).optional().describe("The radius of the solvent, in angstroms"),
  mass: positive.optional().describe("The mass that the contour of a map encloses, in daltons"),
  level: z.number().optional().describe("The value at which a map is contoured"),
  young: positive.optional().describe("Young's modulus, in GPa"),
  poisson: z.number().gt(-1).lt(0.5).optional().describe("Poisson's ratio"),
  temperature: positive.optional().describe("The temperature, in kelvin"),
};

/** Parts settings into those of the model and those of methods. A solid leaves `cutoff` to the network methods. */
export function splitProteinSettings(
  settings: Settings,
  model: unknown = "solid",
): { own: ProteinOptions; rest: Settings } {
  const isOwn = (name: string): boolean =>
    Object.hasOwn(proteinShape, name) && (name !== "cutoff" || (settings.model ?? model) !== "solid");
  const [own, rest] = [true, false].map((wanted) =>
    Object.fromEntries(Object.entries(settings).filter(([name]) => isOwn(name) === wanted))
  );
  return { own, rest };
}

/** Atoms, a map, or a map with atoms fitted into it. The map then gives the solid, and the atoms the residues. */
export interface ProteinInput extends ProteinOptions {
  /** For messages and reports. */
  name?: string;
  /** The atoms. */
  molecule?: Molecule;
  /** The density. */
  map?: DensityMap;
}

/** An atom of the model. In an assembly, the chain A of the second copy is named A-2. */
export interface PlacedAtom extends Atom {
  /** Which placement of the assembly made it, from 0. */
  readonly copy: number;
}

/** The cubes of a solid or the residues of a network: what a partition shares out. */
export interface Pieces {
  /** Three coordinates each. */
  readonly centres: Float64Array;
  /** The atom that stands for each; absent for a map without atoms. */
  readonly atoms?: readonly PlacedAtom[];
  /** The eight nodes of each cube. In a network, piece k is node k. */
  readonly corners?: readonly (readonly number[])[];
}

/** A molecule with its elastic model. */
export interface ProteinProblem {
  /** The kind of problem. */
  readonly kind: "protein";
  /** For messages and reports. */
  readonly name: string;
  /** The model that was built. */
  readonly elasticModel: ElasticModel;
  /** K and M, which every method for structures takes. */
  readonly structure: Structure;
  /** The zero eigenvalues that free motions of its connected parts make. */
  readonly freeMotions: number;
  /** Where motion is reported: C-alpha atoms, and the phosphorus of nucleotides. A bare map has points of its own. */
  readonly sites: readonly PlacedAtom[];
  /** From DOFs to the motion of the sites: three rows a site, or for `gnm` one. */
  readonly interpolation: SparseMatrix;
  /** k_B T; 1 for a network, whose springs have no unit. */
  readonly thermalEnergy: number;
  /**
   * What a partition shares out.
   * @internal
   */
  readonly pieces: Pieces;
  /** The sizes and settings of the model. */
  readonly details: Details;
  /**
   * What it was made from.
   * @internal
   */
  readonly input: ProteinInput;
  /** What was left out or assumed, in whole sentences. */
  readonly notices: readonly string[];
}

/** The modes of a molecule, and the thermal motion that the elastic ones among them add up to. */
export interface ProteinResult extends ModalResult {
  /** The model whose modes they are. */
  elasticModel: ElasticModel;
  /** Each of `vectors` at the sites. */
  siteModes: DenseMatrix;
  /** The root mean square fluctuation of each site: in angstroms for a solid, and with k_B T = 1 for a network. */
  fluctuations: number[];
}
