/** What a sweep shows, in sentences. */
import { wrongReferences } from "../../benchmarks/record/failures.ts";
import type { Sweep, SweepSeries } from "../../benchmarks/record/schema.ts";
import { LEAST_R_SQUARED } from "../../benchmarks/statistics/power_law.ts";
import { listed, sentences } from "../format.ts";
import { type Finding, STATUS_TONES } from "../layout/text.tsx";
import { methodName } from "../methods.ts";

/** One measured quantity of a sweep. */
export type Measured = Sweep["quantities"][number];

/** The name of an entrant. */
export function entrantName({ method, label }: Pick<SweepSeries, "method" | "label">): string {
  return label ?? methodName(method);
}

/** The fitted exponents, and which of them not to trust. */
function exponentSentence({ series }: Measured): string {
  const fitted = series.flatMap((own) => own.fit ? [{ name: entrantName(own), ...own.fit }] : []);
  const loose = fitted.filter(({ rSquared }) => rSquared < LEAST_R_SQUARED).map(({ name }) => name);
  return sentences(
    fitted.length > 0 &&
      `The fitted exponent is ${
        listed(fitted.map(({ name, exponent }) => `${exponent.toFixed(2)} for ${name}`))
      }.`,
    loose.length > 0 && `A power law fits ${listed(loose)} poorly: R² is below ${LEAST_R_SQUARED}.`,
  );
}

/** Where one curve falls below another for good. */
export function crossingSentences({ series, crossings }: Measured): string[] {
  return [...Map.groupBy(crossings, ({ lower }) => lower)].map(([lower, own]) => {
    const passed = own.toSorted((a, b) => a.at - b.at)
      .map(({ higher, at }) => `${entrantName(series[higher])} from about ${Number(at.toPrecision(2))} on`);
    return `${entrantName(series[lower])} is below ${listed(passed)}.`;
  });
}

/** Exponents and crossings, and every run that fell short. */
export function sweepFindings(study: Sweep): Finding[] {
  const { parameter, quantities, shortfalls } = study;
  const laws = quantities.flatMap((quantity): Finding[] => {
    const text = sentences(exponentSentence(quantity), ...crossingSentences(quantity));
    return text ? [{ tone: "plain", text: `${quantity.label}. ${text}` }] : [];
  });
  const groups = Map.groupBy(shortfalls, (shortfall) => `${shortfall.status} ${entrantName(shortfall)}`);
  const faults = [...groups.values()].map((group): Finding => {
    const [{ status, message }] = group, verb = status === "unconverged" ? "fell short" : status;
    const where = `${parameter} = ${group.map(({ at }) => at).join(", ")}`;
    return {
      tone: STATUS_TONES[status],
      text: sentences(`${entrantName(group[0])} ${verb} at ${where}.`, message),
    };
  });
  return [...wrongReferences(study).map((text): Finding => ({ tone: "bad", text })), ...laws, ...faults];
}
