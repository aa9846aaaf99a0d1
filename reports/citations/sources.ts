/** Which works the methods of a run come from. */
import type { RunRecord, Study } from "../../benchmarks/record/schema.ts";
import { methods } from "../../src/methods.ts";
import { methodName } from "../methods.ts";
import { findWork } from "./bibtex.ts";

/** A work, by author and year, and the names of the methods that it is cited for. */
export interface Source {
  cite: string;
  methods: string[];
}

function idsOf(study: Study): string[] {
  if (study.type === "comparison") {
    return [study.reference, ...study.cases].filter(({ status }) => status !== "refused").map(({ method }) =>
      method
    );
  }
  return study.type === "sweep"
    ? study.quantities.flatMap(({ series }) => series.map(({ method }) => method))
    : [];
}

/** One id may mean another paper in each kind of problem. */
function kindsOf(study: Study): (string | undefined)[] {
  if (study.type === "comparison") return [study.problem.kind];
  return study.type === "sweep" && study.problems?.map(({ kind }) => kind) || [undefined];
}

/** The sources in alphabetical order, and the methods for which none is certain, such as those of a plug-in. */
export function sourcesOf(record: RunRecord): { sources: Source[]; unsourced: string[] } {
  const uses = record.studies.flatMap((study) => {
    const kinds = kindsOf(study);
    return [...new Set(idsOf(study))].map((id) => {
      const [paper, other] = new Set(
        methods.filter((method) =>
          method.id === id && kinds.some((kind = method.kind) => kind === method.kind)
        ).map(({ paper }) => paper),
      );
      return { name: methodName(id), cites: paper && !other ? paper.split("; ").filter(findWork) : [] };
    });
  });
  const namesOf = (some: typeof uses) => [...new Set(some.map(({ name }) => name))];
  const sources = [...new Set(uses.flatMap(({ cites }) => cites))].sort((a, b) => a.localeCompare(b, "en"))
    .map((cite) => ({ cite, methods: namesOf(uses.filter(({ cites }) => cites.includes(cite))) }));
  return {
    sources,
    unsourced: namesOf(uses).filter((name) => !sources.some(({ methods }) => methods.includes(name))),
  };
}
