/** The methods for proteins: the full model, its reductions, and the networks as baselines. */
import { z } from "zod";
import { referenceModes } from "../eigen/reference.ts";
import { InputError } from "../errors.ts";
import { multiply } from "../linalg/multiply.ts";
import { checkedOptions, type Method, type Request } from "../problems/method.ts";
import type { ProteinProblem, ProteinResult } from "../problems/protein.ts";
import type { ModalResult, ReductionResult } from "../problems/result.ts";
import { adaptiveCraigBampton, type AdaptiveOptions, adaptiveShape } from "../reduction/adaptive/adaptive.ts";
import { thermalFigures } from "./figures.ts";
import { agreementWithBFactors, rootMeanSquares } from "./fluctuations.ts";
import { DEFAULT_CUTOFFS, networkModel } from "./network.ts";
import { partitioned, partitionShape, type ProteinPartition } from "./partition.ts";

/** Elastic modes found by default, as in ProDy. */
const DEFAULT_ELASTIC_MODES = 20;
const PICOSECONDS_PER_SECOND = 1e12;

/** Hertz for each unit of the model's own frequency. */
function unitOf({ elasticModel }: ProteinProblem): number {
  return elasticModel === "solid" ? PICOSECONDS_PER_SECOND : 1;
}

function withCount<R extends Request>({ structure, freeMotions }: ProteinProblem, request: R): R {
  return request.band
    ? request
    : { ...request, count: request.count ?? Math.min(structure.order, freeMotions + DEFAULT_ELASTIC_MODES) };
}

function noticesOf(
  { elasticModel, freeMotions }: ProteinProblem,
  { rigid, rigidBodyModes }: ModalResult,
): string[] {
  return [
    elasticModel !== "solid" &&
    "A network has unit springs and masses, so its frequencies and fluctuations are in arbitrary units.",
    rigidBodyModes > freeMotions &&
    `There are ${rigidBodyModes} zero modes, and free motion explains ${freeMotions}. The others are of loosely ` +
      "held residues, and the fluctuations leave them out. Raise the cutoff.",
    rigid.every(Boolean) &&
    "No mode is elastic, so there are no fluctuations. The count includes zero modes: raise it.",
  ].filter((notice) => notice !== false);
}

/** Adds the motion of the sites to the modes of a problem's structure. */
function atSites<R extends ModalResult>(problem: ProteinProblem, modes: R): R & ProteinResult {
  const { elasticModel, interpolation, thermalEnergy } = problem,
    siteModes = multiply(interpolation, modes.vectors);
  const fluctuations = rootMeanSquares({ ...modes, elasticModel, siteModes }, thermalEnergy);
  const agreement = agreementWithBFactors(problem, fluctuations);
  const result = {
    ...modes,
    ...{ elasticModel, siteModes, fluctuations },
    frequenciesHz: modes.frequenciesHz.map((f, j) => modes.rigid[j] ? 0 : f * unitOf(problem)),
    details: {
      ...problem.details,
      ...modes.details,
      ...(!Number.isNaN(agreement) && { bFactorCorrelation: agreement }),
    },
    notices: [...modes.notices, ...noticesOf(problem, modes)],
  };
  return { ...result, figures: thermalFigures(problem, result) };
}

/**
 * The certified modes of a molecule's full model, with their fluctuations. `count` includes the zero modes; by default
 * 20 elastic ones follow them. The eigenvalues of a solid are in 1 / ps^2.
 */
export function referenceProtein(problem: ProteinProblem, request: Request = {}): ProteinResult {
  const unit = unitOf(problem), { band } = request;
  const inOwnUnits: Request = band ? { ...request, band: [band[0] / unit, band[1] / unit] } : request;
  return atSites(problem, referenceModes(problem.structure, withCount(problem, inOwnUnits)));
}

/** Options of `reduceProtein`. */
export interface ProteinReductionOptions extends AdaptiveOptions, ProteinPartition {}

/** Craig-Bampton on the parts of a molecule, grown until the estimated errors are small (Kim et al. 2015). */
export function reduceProtein(
  problem: ProteinProblem,
  options: ProteinReductionOptions = {},
): ProteinResult & ReductionResult {
  checkedOptions({ id: adaptiveMethod.id, options: z.object(partitionShape) }, options);
  const { structure, rule } = partitioned(problem, options);
  const result = adaptiveCraigBampton(structure, withCount(problem, options));
  return atSites(problem, { ...result, details: { ...result.details, partition: rule } });
}

const none = z.object({});
const { totalModes, corrected, ...growthShape } = adaptiveShape;
const adaptiveOptions = z.object({ ...partitionShape, ...growthShape, corrected });
const fixedOptions = z.object({ ...partitionShape, totalModes, corrected });
const networkOptions = z.object({
  cutoff: z.number().positive().optional().describe("The reach of the springs, in angstroms"),
});

const referenceMethod: Method<ProteinProblem, typeof none> = {
  id: "reference",
  kind: "protein",
  role: "reference",
  summary: "Certified normal modes of the full model, with fluctuations and cross-correlations",
  paper: "Bathe (2008)",
  options: none,
  run: (problem, request) => referenceProtein(problem, request),
};

/** The catalogue's entry. */
export const adaptiveMethod: Method<ProteinProblem, typeof adaptiveOptions> = {
  id: "adaptive-craig-bampton",
  kind: "protein",
  role: "reduction",
  summary:
    "Craig-Bampton on chains or automatic parts, with modes added until the estimated errors are small",
  paper: "Kim, Kim, Yun, Lee and Kim (2015)",
  options: adaptiveOptions,
  run: (problem, request, options) => reduceProtein(problem, { ...request, ...options }),
};

/** Substructure modes kept by default, for each mode wanted. */
const MODES_PER_WANTED = 4;

const fixedMethod: Method<ProteinProblem, typeof fixedOptions> = {
  id: "craig-bampton",
  kind: "protein",
  role: "reduction",
  summary: "The same with a given number of modes, shared among the parts by size",
  paper: "Craig and Bampton (1968)",
  options: fixedOptions,
  run(problem, request, options) {
    const totalModes = options.totalModes ?? MODES_PER_WANTED * (withCount(problem, request).count ?? 0);
    return reduceProtein(problem, { ...request, ...options, totalModes });
  },
  sweep: (_, count) => [{ totalModes: count }, { totalModes: 2 * count }, {}],
};

/** The modes of a network on a problem's residues, whatever its own model is. */
export function networkModes(
  problem: ProteinProblem,
  model: "anm" | "gnm",
  { cutoff, ...request }: Request & { cutoff?: number } = {},
): ProteinResult {
  if (model !== "anm" && model !== "gnm") {
    throw new InputError(`The network must be anm or gnm, not ${JSON.stringify(model)}.`);
  }
  checkedOptions({ id: model, options: networkOptions }, { cutoff });
  if (!problem.pieces.atoms) {
    throw new InputError(`The method ${model} needs residues, and a map alone has none.`);
  }
  const notices: string[] = [], isOwn = problem.elasticModel === model && cutoff === undefined;
  const network = isOwn ? problem : { ...problem, ...networkModel(problem.sites, model, cutoff, notices) };
  const result = referenceProtein(network, request);
  // The steps of a solver on another matrix say nothing beside the reference's.
  return { ...result, method: model, history: [], notices: [...notices, ...result.notices] };
}

function networkMethod(
  id: "anm" | "gnm",
  name: string,
  paper: string,
): Method<ProteinProblem, typeof networkOptions> {
  return {
    id,
    kind: "protein",
    role: "solver",
    summary: `${name} network on the residues, with springs up to ${
      DEFAULT_CUTOFFS[id]
    } angstroms by default`,
    paper,
    options: networkOptions,
    run: (problem, request, options) => networkModes(problem, id, { ...request, ...options }),
  };
}

/** The catalogue's entries. */
export const proteinMethods: readonly Method<ProteinProblem>[] = [
  referenceMethod,
  adaptiveMethod,
  fixedMethod,
  networkMethod("anm", "Anisotropic", "Atilgan et al. (2001)"),
  networkMethod("gnm", "Gaussian", "Bahar, Atilgan and Erman (1997)"),
];
