/** `ritz evaluate`: the online stage of a parametric reduced model. */
import { join } from "node:path";
import { storableAnswer } from "../../benchmarks/record/storable.ts";
import { counted } from "../../reports/format.ts";
import { formatMatrixMarket } from "../../src/io/matrix_market_writer.ts";
import type { FileContent } from "../../src/io/output.ts";
import { readParametricModel } from "../../src/io/parametric_model_file.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { evenlySpaced } from "../../src/problems/excitation.ts";
import type { Request } from "../../src/problems/method.ts";
import { checkedDesign } from "../../src/problems/parametric.ts";
import type { ParametricModel } from "../../src/reduction/parametric/model.ts";
import { evaluateModel, type Evaluation } from "../../src/reduction/parametric/online.ts";
import { peaksOf, responseRows } from "../../src/reduction/parametric/response.ts";
import { writeOutput } from "../files/interrupts.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import type { CommonFlags } from "../flags.ts";
import { withProgress } from "../text/progress.ts";
import { jsonText, printable, printNotices, rounded, table } from "../text/terminal.ts";

const VERSION = 1, RESULT = "evaluation.json", RESPONSE = "response.csv";

interface Flags extends CommonFlags, Pick<Request, "count" | "band"> {
  at: number[][];
  frequencies?: [from: number, to: number, count: number];
  damping?: number;
  out?: string;
}

function designText({ parameters }: ParametricModel, evaluation: Evaluation): string {
  const { at, eigenvalues, frequenciesHz, rigid, response, certificate, reducedOrder, work } = evaluation;
  const modes = table(eigenvalues, [
    { heading: "Mode", cell: (_, i) => (certificate?.below ?? 0) + i + 1 },
    { heading: "Eigenvalue", cell: (value) => value.toExponential(9) },
    { heading: "Frequency (Hz)", cell: (_, i) => frequenciesHz[i].toPrecision(7) },
    { heading: "", cell: (_, i) => rigid[i] ? "rigid" : undefined },
  ]);
  const peaks = response ? peaksOf(response) : [];
  return [
    printable(parameters.map(({ name }, p) => `${name} = ${at[p]}`).join(", ")),
    modes,
    ...peaks.map(({ dof, amplitude, frequencyHz }) =>
      `Largest response at DOF ${dof}: ${amplitude.toPrecision(6)} at ${frequencyHz.toPrecision(6)} Hz.`
    ),
    `${counted(eigenvalues.length, "mode")} at reduced order ${reducedOrder} in ${rounded(work.seconds)} s.`,
  ].filter(Boolean).join("\n");
}

function designJson(evaluation: Evaluation): object {
  const { at, converged, reducedOrder, response } = evaluation;
  return { at, converged, ...storableAnswer(evaluation), reducedOrder, response };
}

function* responseCsv(evaluations: readonly Evaluation[]): Generator<string> {
  yield "design,dof,frequencyHz,amplitude,phase\n";
  for (const [k, { response }] of evaluations.entries()) {
    const rows = response ? responseRows(response).flat() : [];
    yield rows.map((row) => `${k},${row.dof},${row.frequencyHz},${row.amplitude},${row.phase}\n`).join("");
  }
}

/** Runs the command, and returns its failures. */
export async function evaluate(location: string, flags: Flags): Promise<string[]> {
  const { count, band, seed, damping, out } = flags,
    frequenciesHz = flags.frequencies && evenlySpaced(...flags.frequencies);
  configure(flags);
  const model = await withProgress("reading", () => readParametricModel(location));
  const designs = flags.at.map((at) => checkedDesign(model.parameters, at.length === 1 ? at[0] : at));
  const modeFiles = model.dofs.length === model.order ? designs.map((_, k) => `modes-${k}.mtx`) : [];
  if (out) await requireRunFolder(out, [RESULT, RESPONSE, ...modeFiles], [location]);
  const evaluations = await withProgress(
    "evaluating",
    (onProgress) =>
      Promise.resolve(designs.map((at, done) => {
        onProgress({ phase: "designs", done, total: designs.length });
        return evaluateModel(model, at, { count, band, seed, frequenciesHz, damping });
      })),
  );

  const { name, method, parameters } = model;
  const document = { format: "ritz-evaluation", version: VERSION, name, method, parameters };
  const text = jsonText({ ...document, designs: evaluations.map(designJson) });
  printNotices(evaluations.flatMap(({ notices }) => notices));
  console.log(flags.json ? text : evaluations.map((each) => designText(model, each)).join("\n\n"));
  if (out) {
    const files: Record<string, FileContent> = { [RESULT]: `${text}\n` };
    if (model.response) files[RESPONSE] = responseCsv(evaluations);
    modeFiles.forEach((file, k) =>
      files[file] = formatMatrixMarket(evaluations[k].vectors, {
        comment: `Mode shapes of design ${k} in ${RESULT}`,
      })
    );
    await writeOutput(out, files);
    if (!flags.json) console.log(`Wrote ${Object.keys(files).map((file) => join(out, file)).join(", ")}`);
  }
  return evaluations.filter(({ converged }) => !converged).map(({ at }) => `${method} fell short at ${at}.`);
}
