/** The answers of a comparison, value by value. */
import type { JSX } from "preact";
import type { Comparison, FinishedCase } from "../../benchmarks/record/schema.ts";
import { capitalised, integer, optional, scientific, sentences, significant } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { type Eigenvalue, eigenvalueText, fieldText, isRecordList } from "../values.ts";
import { wordsFor } from "../words.ts";
import { caseName, errorsInOrder, modesBelow, primaryCases, rigidModes } from "./cases.ts";

type Props = { study: Comparison };

const MOST_ROWS = 1000;

/** A complex tuple has fewer digits, to leave room for the errors. */
function valueText(value: Eigenvalue): string {
  const long = Array.isArray(value) && value.some((entry) => typeof entry !== "number");
  return long ? eigenvalueText(value, (x) => significant(x, 6)) : eigenvalueText(value);
}

/** One row per eigenvalue: the reference's answer, and each primary case's error. */
export function ModeTable({ study }: Props): JSX.Element {
  const { eigenvalues, frequenciesHz, residuals, errors } = study.reference;
  const rigid = rigidModes(study),
    { value } = wordsFor(study.problem.kind),
    modal = frequenciesHz !== undefined;
  const perMode = (heading: string, values: (number | null)[] = []): Column<number> => ({
    heading,
    cell: (i) => optional(values[i], scientific),
  });
  return (
    <Table
      title={`Every ${value}`}
      note={sentences(
        `${modal ? "Eigenvalues, frequencies" : "Values"} and residuals are the reference's.`,
        primaryCases(study).length > 0 &&
          `An error is ${
            study.errorMeaning ?? `${modal ? "(value − reference)" : "|value − reference|"} / |reference|`
          }.`,
        rigid.size > 0 && "A rigid mode has no relative error.",
        eigenvalues.length > MOST_ROWS &&
          `These are the first ${integer(MOST_ROWS)}; the run record has all.`,
      )}
      rows={[...eigenvalues.keys()].slice(0, MOST_ROWS)}
      minor={(i) => rigid.has(i)}
      columns={[
        { heading: modal ? "Mode" : "No.", cell: (i) => modesBelow(study) + i + 1 },
        { heading: modal ? "Eigenvalue" : capitalised(value), cell: (i) => valueText(eigenvalues[i]) },
        {
          heading: "Frequency (Hz)",
          cell: (i) => rigid.has(i) ? "rigid" : optional(frequenciesHz?.[i], (hz) => significant(hz, 7)),
        },
        { heading: "Residual", cell: (i) => optional(residuals[i], (value) => scientific(value, 2)) },
        perMode("Error against closed form", errors),
        ...primaryCases(study).flatMap((run) => [
          perMode(`${caseName(run)} error`, errorsInOrder(run, study)),
          perMode(`${caseName(run)} estimate`, run.estimatedErrors),
          perMode(`${caseName(run)} bound`, run.errorBounds),
        ]),
      ]}
    />
  );
}

/** The parts of the answers that are not eigenvalues. A list of records gets a table of its own. */
export function ExtraTables({ study }: Props): JSX.Element {
  const runs = [study.reference, ...primaryCases(study)].filter(({ extra }) => extra);
  const fields = runs.flatMap((run) =>
    Object.entries(run.extra!).map(([name, value]) => ({ run, name, value }))
  ).filter(({ value }) => !Array.isArray(value) || value.length > 0);
  const plain = fields.filter(({ value }) => !isRecordList(value));
  const column = (name: string): Column<FinishedCase> => ({
    heading: name,
    kind: "prose",
    cell: (run) => fieldText(plain.find((field) => field.run === run && field.name === name)?.value),
  });
  return (
    <>
      <Table
        title="Answers"
        rows={plain.length > 0 ? runs : []}
        columns={[
          { heading: "Method", kind: "label", cell: caseName },
          ...[...new Set(plain.map(({ name }) => name))].map(column),
        ]}
      />
      {fields.map(({ run, name, value }, i) =>
        isRecordList(value) && (
          <Table<Record<string, unknown>>
            key={i}
            title={`${name} of ${caseName(run)}`}
            rows={value}
            columns={[...new Set(value.flatMap(Object.keys))].map((heading) => ({
              heading,
              cell: (row) => fieldText(row[heading]),
            }))}
          />
        )
      )}
    </>
  );
}
