/**
 * Loads only what one run needs, since the whole catalogues take longer to load than a small problem takes to solve.
 * @module
 */
import type { Kind } from "../benchmarks/kinds/kind.ts";
import type * as catalogue from "../src/methods.ts";
import type { Method } from "../src/problems/method.ts";
import type { ProblemKind } from "../src/problems/problem.ts";

/** Imports a path from this folder. Deno would read a literal one at every start, with all that it imports. */
export function load<Module>(path: string): Promise<Module> {
  return import(import.meta.resolve(path));
}

/** The modules of the methods that are run most. Any other method comes with the whole catalogue. */
export const HOMES: { [K in ProblemKind]?: ReadonlyMap<string, string> } = {
  structure: new Map([
    ["reference", "../src/eigen/reference.ts"],
    ["guyan", "../src/reduction/guyan.ts"],
    ["irs", "../src/reduction/guyan.ts"],
    ["craig-bampton", "../src/reduction/craig_bampton.ts"],
    ["enhanced-craig-bampton", "../src/reduction/craig_bampton.ts"],
    ["amls", "../src/reduction/amls.ts"],
    ["enhanced-amls", "../src/reduction/amls.ts"],
  ]),
  pencil: new Map([["reference", "../src/eigen/pencil_reference.ts"]]),
};

const wholeCatalogue = (): Promise<typeof catalogue> => load("../src/methods.ts");

/** As `findMethod`. */
export async function loadMethod(id: string, kind: ProblemKind): Promise<Method> {
  const home = HOMES[kind]?.get(id), exported = home ? await load<Record<string, Method>>(home) : {};
  return Object.values(exported).find((method) => method.id === id && method.kind === kind) ??
    (await wholeCatalogue()).findMethod(id, kind);
}

/** As `needsStructure`, for one method. */
export async function needsStructure(id: string): Promise<boolean> {
  return HOMES.structure!.has(id) ? !HOMES.pencil!.has(id) : (await wholeCatalogue()).needsStructure([id]);
}

/** As `kindOf`. */
export async function loadKind(kind: ProblemKind): Promise<Kind> {
  return (await load<Record<string, Kind>>(`../benchmarks/kinds/${kind}.ts`))[`${kind}Kind`];
}
