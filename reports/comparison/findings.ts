/** The headline of a comparison, computed from its numbers. */
import { brokenBounds } from "../../benchmarks/record/failures.ts";
import { type Case, type Comparison, type FinishedCase, isFinished } from "../../benchmarks/record/schema.ts";
import { counted, duration, integer, listed, scientific, sentences, significant } from "../format.ts";
import type { Finding } from "../layout/text.tsx";
import { greatest, least } from "../ranking.ts";
import { eigenvalueText } from "../values.ts";
import { timeOf, timeVerdict, wholeAnswers } from "../winners/wins.ts";
import { wordsFor } from "../words.ts";
import { cachedNote, caseName, isAllRigid, isMeasured, isModelOnly } from "./cases.ts";

/** What was solved, and how long the reference took. */
export function comparisonLead(study: Comparison): string {
  const { problem, reference, count, target, errorMeaning } = study;
  const { eigenvalues, frequenciesHz = [], rigid = [], rigidBodyModes = 0, work } = reference;
  const words = wordsFor(problem.kind), elastic = frequenciesHz.filter((_, i) => !rigid[i]);
  const range = [...new Set([...elastic.slice(0, 1), ...elastic.slice(-1)].map((hz) => significant(hz, 4)))];
  const found = reference.extra && count === 0
    ? "solved"
    : `found ${counted(eigenvalues.length, words.value)} of`;
  return sentences(
    `The reference ${found} ${problem.name} (${words.size(problem.order)}) in ${duration(work.seconds)}.`,
    cachedNote(study),
    target !== undefined &&
      `They are ${
        typeof target === "string" ? `the ${target}` : `those nearest ${eigenvalueText(target, String)}`
      }.`,
    errorMeaning && `The error is ${errorMeaning}.`,
    eigenvalues.length !== count && `The number asked for was ${integer(count)}.`,
    rigidBodyModes > 0 && `Of these, ${counted(rigidBodyModes, "is", "are")} rigid.`,
    elastic.length > 0 &&
      `The elastic ${elastic.length === 1 ? "mode lies" : "modes lie"} ${
          range.length === 1 ? "at" : "between"
        } ` +
        `${listed(range)} Hz.`,
  );
}

function evidence({ certificate }: FinishedCase): string {
  if (!certificate) return "";
  const { lower, upper, count, below } = certificate;
  const limits = [
    lower !== null && `above ${significant(lower, 6)}`,
    upper !== null && `below ${significant(upper, 6)}`,
  ];
  const where = limits.filter(Boolean).join(" and ") || "in all";
  return ` It counts ${integer(count)} ${where}${
    below > 0 ? `, and ${integer(below)} under the first one shown` : ""
  }.`;
}

function trust({ problem, reference, errorFloor }: Comparison): Finding {
  if (isMeasured(reference) && reference.worstError > errorFloor) {
    const text =
      `The reference is off the closed form by ${scientific(reference.worstError, 2)}, more than ` +
      "rounding explains, so the errors measured against it cannot be trusted.";
    return { tone: "bad", text };
  }
  const closedForm = isMeasured(reference) &&
    `Its worst error against the closed form is ${scientific(reference.worstError, 2)}.`;
  const residual = greatest(reference.residuals, Math.abs);
  const [tone, text]: [Finding["tone"], string] = reference.status === "unconverged"
    ? ["bad", "The reference did not converge, so the errors measured against it cannot be trusted."]
    : reference.certified
    ? [
      "good",
      `The reference is certified: an inertia count shows that it missed no eigenvalue.${
        evidence(reference)
      }`,
    ]
    : problem.kind === "structure" || reference.certified === false
    ? ["warning", "The reference is not certified: it may have missed an eigenvalue."]
    : [
      "plain",
      residual === undefined
        ? "The reference has no certificate."
        : `The reference has no certificate. Its largest backward error is ${scientific(residual, 2)}.`,
    ];
  return { tone, text: sentences(text, closedForm) };
}

function accuracy({ errorFloor }: Comparison, ranked: FinishedCase[]): Finding[] {
  const measured = ranked.filter(isMeasured);
  const best = least(measured, ({ worstError }) => worstError);
  if (!best) return [];
  const exact = measured.filter(({ worstError }) => worstError <= errorFloor);
  const size = best.reducedOrder === undefined ? "" : ` at a reduced size of ${integer(best.reducedOrder)}`;
  const text = exact.length > 0
    ? `${listed(exact.map(caseName))} ${
      exact.length > 1 ? "match" : "matches"
    } the reference to within its ` +
      `rounding noise, ${scientific(errorFloor, 2)}.`
    : `${caseName(best)} ${measured.length > 1 ? "is the most accurate, with" : "has"} a worst error of ` +
      `${scientific(best.worstError, 2)}${size}.`;
  return [{ tone: "plain", text }];
}

function speed({ reference }: Comparison, ranked: FinishedCase[]): Finding[] {
  const fastest = least(ranked, ({ work }) => work.seconds);
  if (!fastest) return [];
  if (reference.measurement?.cachedAt) {
    const text = `${caseName(fastest)} is the fastest of the methods timed in this run: ${
      duration(fastest.work.seconds)
    }.`;
    return [{ tone: "plain", text }];
  }
  const multiple = ({ work }: FinishedCase) => significant(work.seconds / reference.work.seconds);
  const error = ranked.length > 1 && isMeasured(fastest)
    ? `, with a worst error of ${scientific(fastest.worstError, 2)}`
    : "";
  const ties = (a: FinishedCase, b: FinishedCase) => timeVerdict(timeOf(a), timeOf(b)) === "tie";
  const level = ranked.filter((run) => run !== fastest && ties(run, fastest));
  const rank = level.length > 0 ? "has the least median time:" : "is the fastest of the methods compared:";
  const findings: Finding[] = [{
    tone: "plain",
    text: sentences(
      `${caseName(fastest)} ${ranked.length > 1 ? rank : "takes"} ${duration(fastest.work.seconds)},`,
      `or ${multiple(fastest)} times the reference's time${error}.`,
      level.length > 0 && `Within the confidence intervals, it ties with ${listed(level.map(caseName))}.`,
    ),
  }];
  const slower = ranked.filter((run) => run.work.seconds > reference.work.seconds && !ties(run, reference));
  if (slower.length === 0) return findings;
  const names = listed(slower.map((run) => `${caseName(run)} (${multiple(run)} times as long)`));
  const text = `${names} ${slower.length > 1 ? "are" : "is"} slower than the full-order reference.`;
  return [...findings, { tone: "warning", text }];
}

/** The error and time of each model, the best first. */
function models(ranked: FinishedCase[]): Finding[] {
  return ranked.filter(isMeasured).sort((a, b) => a.worstError - b.worstError).map((run) => ({
    tone: "plain",
    text: `${caseName(run)} reaches a relative error of ${significant(run.worstError, 4)} in ${
      duration(run.work.seconds)
    }.`,
  }));
}

/** What is wrong with a case, as the end of a sentence that starts with its name. */
function fault(run: Case, { reference, errorFloor }: Comparison): Finding | undefined {
  if (!isFinished(run)) {
    return run.status === "failed"
      ? { tone: "bad", text: `failed: ${run.message}` }
      : { tone: "warning", text: `refused the problem: ${run.message}` };
  }
  if (run.spurious) {
    const text = `missed ${integer(run.missing ?? 0)} of the values wanted, and returned ${
      integer(run.spurious)
    } besides.`;
    return { tone: "bad", text };
  }
  if (run.status === "unconverged") return { tone: "bad", text: "did not converge." };
  const [found, wanted] = [run.eigenvalues.length, reference.eigenvalues.length];
  if (found < wanted) {
    return { tone: "warning", text: `returned only ${found} of the ${wanted} eigenvalues.` };
  }
  if (run.errors?.some((error) => !Number.isFinite(error ?? 0))) {
    return { tone: "bad", text: "gave an error that is not a finite number." };
  }
  const broken = brokenBounds(run, errorFloor).length;
  return broken > 0
    ? { tone: "bad", text: `exceeded the error bound at ${counted(broken, "mode")}.` }
    : undefined;
}

/** Cases with the same fault share a sentence. */
function faults(study: Comparison): Finding[] {
  const faulty = study.cases.flatMap((run) => {
    const found = fault(run, study);
    return found ? [{ ...found, name: caseName(run) }] : [];
  });
  return [...Map.groupBy(faulty, ({ text }) => text)].map(([text, group]) => ({
    tone: group[0].tone,
    text: `${listed([...new Set(group.map(({ name }) => name))])} ${text}`,
  }));
}

function emptiness(study: Comparison): Finding[] {
  if (study.cases.length === 0) {
    return [{ tone: "plain", text: "No method was compared with the reference." }];
  }
  if (!study.cases.some(isFinished)) return [{ tone: "warning", text: "No method gave an answer." }];
  if (!isAllRigid(study)) return [];
  return [{ tone: "warning", text: "Every mode is rigid, so no error can be measured. Ask for more modes." }];
}

/** Whether the reference can be trusted, who wins, and all that went wrong. Only a whole answer can win. */
export function comparisonFindings(study: Comparison): Finding[] {
  const ranked = wholeAnswers(study);
  if (isModelOnly(study) && study.reference.status === "converged") {
    return [...emptiness(study), ...models(ranked), ...faults(study)];
  }
  return [
    trust(study),
    ...emptiness(study),
    ...accuracy(study, ranked),
    ...speed(study, ranked),
    ...faults(study),
  ];
}
