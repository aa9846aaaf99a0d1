/** The options that the substructuring methods share, and the plan that they give. */
import { z } from "zod";
import { eigenvalueAt } from "../../eigen/modal_result.ts";
import { InputError } from "../../errors.ts";
import { atMostOne } from "../../problems/method.ts";
import type { Structure, SubstructureTree } from "../../problems/structure.ts";
import { dofsOfRows } from "../../problems/dof_sets.ts";
import type { ModeRule } from "./mode_selection.ts";
import type { Plan } from "./synthesis.ts";

/** Which modes to keep. Give at most one of `cutoffHz`, `modes` and `totalModes`. */
export interface SubstructuringOptions {
  /** Keeps every substructure mode below this frequency. */
  cutoffHz?: number;
  /** Keeps this many modes in every substructure, or with a list, in each. */
  modes?: number | readonly number[];
  /** Keeps the lowest modes of all substructures together. The default is four for each mode wanted. */
  totalModes?: number;
  /** Replaces the interface by this many of its modes. */
  interfaceModes?: number;
  /** Replaces the interface by its modes below this frequency. */
  interfaceCutoffHz?: number;
  /** Rows of the input, such as attachment points, that stay physical. They are the last coordinates, in this order. */
  keep?: number | readonly number[];
}

/** What the enhanced methods add. */
export interface EnhancedOptions {
  /** `physical`, those of the plain method; `modal`, its modes; `auto`, physical on one level if rounding allows. */
  coordinates?: "auto" | "physical" | "modal";
}

/** Substructure modes kept by default, for each mode wanted. */
const MODES_PER_WANTED = 4;

const count = z.int().min(0), countOrList = z.union([count, z.array(count)]);

/** The schema of the options for the interface and the kept DOFs. */
export const interfaceShape = {
  interfaceModes: count.optional().describe("Replace the interface by this many of its modes"),
  interfaceCutoffHz: z.number().positive().optional().describe(
    "Replace the interface by its modes below this frequency",
  ),
  keep: countOrList.optional().describe("DOFs (0-based) that stay physical, as the last coordinates"),
};

/** The schema of `SubstructuringOptions`. */
export const substructuringShape = {
  cutoffHz: z.number().positive().optional().describe("Keep every substructure mode below this frequency"),
  modes: countOrList.optional().describe(
    "Modes to keep in every substructure, or a list with one count for each",
  ),
  totalModes: count.optional().describe(
    `Keep the lowest modes of all substructures together (default ${MODES_PER_WANTED} x count)`,
  ),
  ...interfaceShape,
};

/** The schema of `EnhancedOptions`. */
export const enhancedShape = {
  coordinates: z.enum(["auto", "physical", "modal"]).optional()
    .describe(
      "Coordinates of the enhanced model; auto is physical on one level if rounding allows, else modal",
    ),
};

function modeRule(
  { cutoffHz, modes, totalModes }: SubstructuringOptions,
  parts: number,
  wanted: number,
): ModeRule {
  atMostOne({ cutoffHz, modes, totalModes });
  if (cutoffHz !== undefined) return { cutoff: eigenvalueAt(cutoffHz) };
  if (totalModes !== undefined) return { total: totalModes };
  if (modes === undefined) return { total: MODES_PER_WANTED * wanted, wholeTies: true };
  if (typeof modes === "number") return { counts: new Array<number>(parts).fill(modes) };
  if (modes.length === parts) return { counts: modes };
  throw new InputError(
    `The option modes lists ${modes.length} counts, but there are ${parts} substructures below the interface.`,
  );
}

/** The DOFs that the problem and the options ask to keep physical. */
export function keptDofs(problem: Structure, { keep }: Pick<SubstructuringOptions, "keep">): Int32Array {
  return keep === undefined
    ? problem.keep ?? new Int32Array(0)
    : dofsOfRows(problem, [keep].flat(), "kept DOFs");
}

/** The plan for a tree that the user gave or, with `automatic`, that we chose. `wanted` is the number of modes. */
export function planOf(
  problem: Structure,
  { tree, automatic, names }: { tree: SubstructureTree; automatic: boolean; names?: readonly number[] },
  options: SubstructuringOptions,
  wanted: number,
): Plan {
  const { interfaceModes, interfaceCutoffHz } = options, parts = tree.parent.length - 1;
  atMostOne({ interfaceModes, interfaceCutoffHz });
  const modes = modeRule(options, parts, wanted),
    reducesInterface = (interfaceModes ?? interfaceCutoffHz) !== undefined;
  return {
    ...{ tree, modes, kept: keptDofs(problem, options) },
    interfaceModes: interfaceCutoffHz !== undefined
      ? { cutoff: eigenvalueAt(interfaceCutoffHz) }
      : interfaceModes === undefined
      ? undefined
      : { counts: [interfaceModes] },
    floating: {
      allows: () => automatic,
      complain: (index, dofs) =>
        `Substructure ${
          names?.[index] ?? index
        } is floating: with its interface held, ${dofs} can still move ` +
        "without strain. Put some of these on the interface.",
    },
    smaller(share): string {
      if (share === 0) {
        return `The interface or the substructures alone are too large. Try the method amls with --set leafSize=1000${
          reducesInterface ? "" : ` --set interfaceModes=${MODES_PER_WANTED * wanted}`
        }.`;
      }
      if ("total" in modes) {
        return `Try --set totalModes=${Math.floor(share * Math.min(modes.total, problem.order))}.`;
      }
      if ("counts" in modes) {
        return `Try --set totalModes=${
          Math.floor(share * Math.min(modes.counts.reduce((a, b) => a + b), problem.order))
        }.`;
      }
      // The number of modes grows at least in proportion to the frequency, but for beams.
      return `Try --set cutoffHz=${Number((0.9 * share * options.cutoffHz!).toPrecision(2))}.`;
    },
  };
}

/** Totals of modes from few to many around the default, for a study of error against size. */
export function modeSweep(problem: Structure, wanted: number): { totalModes?: number }[] {
  return [1, 2, MODES_PER_WANTED, 8, 16].flatMap((each) =>
    each === MODES_PER_WANTED
      ? [{}]
      : each * wanted <= problem.order / 2
      ? [{ totalModes: each * wanted }]
      : []
  );
}
