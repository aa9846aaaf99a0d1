/** One run of one method, as text for the terminal. */
import { certifiedOf, storableAnswer } from "../../benchmarks/record/storable.ts";
import { counted } from "../../reports/format.ts";
import { fieldText, isRecordList } from "../../reports/values.ts";
import { wordsFor } from "../../reports/words.ts";
import { im, re } from "../../src/linalg/complex.ts";
import type { Scalar } from "../../src/linalg/field.ts";
import type { Request } from "../../src/problems/method.ts";
import {
  componentsOf,
  isModal,
  isReduction,
  type ModalResult,
  type Result,
} from "../../src/problems/result.ts";
import type { Run } from "../run_method.ts";
import { type Column, printable, rounded, settingsText, small, table } from "./terminal.ts";

/** As `--target` reads it. In a column that has complex values, real ones get an imaginary part too. */
function scalarText(z: Scalar, complex: boolean): string {
  const real = re(z).toExponential(9);
  return complex ? `${real} ${im(z) < 0 ? "-" : "+"} ${Math.abs(im(z)).toExponential(9)}i` : real;
}

function modeTable(result: ModalResult, { target = "smallest", band }: Request): string {
  const { eigenvalues, frequenciesHz, residuals, rigid, certificate } = result;
  const reduction = isReduction(result) ? result : undefined;
  // Away from the low end, only a certificate tells a mode's number.
  const below = certificate?.below ?? (target === "smallest" && !band ? 0 : undefined);
  return table(eigenvalues, [
    { heading: "Mode", cell: (_, i) => below === undefined ? undefined : below + i + 1 },
    { heading: "Eigenvalue", cell: (value) => value.toExponential(9) },
    { heading: "Frequency (Hz)", cell: (_, i) => frequenciesHz[i].toPrecision(7) },
    { heading: "Residual", cell: (_, i) => small(residuals[i]) },
    { heading: "Estimated error", cell: (_, i) => small(reduction?.estimatedErrors?.[i]) },
    { heading: "Error bound", cell: (_, i) => small(reduction?.errorBounds?.[i]) },
    { heading: "", cell: (_, i) => rigid[i] ? "rigid" : undefined },
  ]);
}

function valueTable({ eigenvalues, residuals }: Result, entry: (k: number) => string): string {
  const rows = eigenvalues.map(componentsOf), isTuple = Array.isArray(eigenvalues[0]);
  const entries = (rows[0] ?? []).map((_, k): Column<readonly Scalar[]> => {
    const complex = rows.some((row) => im(row[k]) !== 0);
    return { heading: isTuple ? entry(k) : "Eigenvalue", cell: (row) => scalarText(row[k], complex) };
  });
  return table(rows, [
    { heading: "No.", cell: (_, i) => i + 1 },
    ...entries,
    { heading: "Residual", cell: (_, i) => small(residuals[i]) },
  ]);
}

/** A list of records becomes a table, and anything else a line. */
function extraText([name, value]: [string, unknown]): string {
  if (!isRecordList(value)) return printable(`${name}: ${fieldText(value) ?? "none"}`);
  const columns = [...new Set(value.flatMap(Object.keys))]
    .map((heading): Column<Record<string, unknown>> => ({ heading, cell: (row) => fieldText(row[heading]) }));
  return `${name}:\n${table(value, columns)}`;
}

/** The heading, the values, the other parts of the answer, and a summary. */
export function runText({ problem, kind, request, result, seconds }: Run): string {
  const { method, backend, eigenvalues } = result,
    { extra = {} } = storableAnswer(result),
    words = wordsFor(problem.kind);
  const reduction = isReduction(result) ? result : undefined;
  const answer = kind.eigenvalues === "none" ? "Solved" : counted(eigenvalues.length, words.value);
  const summary = [
    `${answer} by ${method} in ${rounded(seconds)} s on the ${backend} back end.`,
    certifiedOf(result) && "Certified: an inertia count shows that none was missed.",
    [
      reduction ? `Reduced order ${reduction.reducedOrder}.` : "",
      settingsText({ ...reduction?.model.details, ...result.details }),
    ].join(" ").trim(),
  ];
  return [
    `${printable(problem.name)}: ${words.size(kind.size(problem).order)}`,
    isModal(result) ? modeTable(result, request) : valueTable(result, words.entry),
    Object.entries(extra).map(extraText).join("\n"),
    summary.filter(Boolean).join("\n"),
  ].filter(Boolean).join("\n\n");
}
