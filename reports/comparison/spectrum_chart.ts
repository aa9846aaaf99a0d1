/** Where the eigenvalues lie. */
import type { Comparison } from "../../benchmarks/record/schema.ts";
import { im, re } from "../../src/linalg/complex.ts";
import { componentsOf } from "../../src/problems/result.ts";
import type { Plot, Point, Series } from "../charts/spec.ts";
import { counted, integer, listed, sentences } from "../format.ts";
import { methodLook } from "../methods.ts";
import type { Eigenvalue } from "../values.ts";
import { wordsFor } from "../words.ts";
import { caseName, primaryCases } from "./cases.ts";

/** More points than this make a blot. */
const MOST_POINTS = 1500;
/** An imaginary part below this share of the real one is rounding. */
const REAL = 1e-8;

/** A reduction is never astray, but above this error its values are not the reference's either. */
const SAME_VALUE = 1e-4;

function isReal(value: Eigenvalue): boolean {
  const size = Math.max(...componentsOf(value).map((z) => Math.abs(re(z))));
  return componentsOf(value).every((z) => Math.abs(im(z)) <= REAL * size);
}

/** Whether most of these real values would fall on one point of a linear axis, beside the largest. */
function isGraded(values: Eigenvalue[]): boolean {
  const sizes = values.map((value) => Math.abs(re(componentsOf(value)[0]))).sort((a, b) => a - b);
  return sizes[sizes.length >> 1] < 1e-4 * sizes.at(-1)!;
}

/** The spectrum in the complex plane. Real tuples are shown by their first two entries, and others by their first. */
export function spectrum(study: Comparison): Plot[] {
  const { problem, reference, target } = study,
    [first] = reference.eigenvalues,
    words = wordsFor(problem.kind);
  if (words.value === "mode" || first === undefined) return [];
  const isTuple = Array.isArray(first), real = reference.eigenvalues.every(isReal);
  if (real && !isTuple && isGraded(reference.eigenvalues)) return [];
  const entry = (k: number): string =>
    words.entry(k).replace(/^lambda_(\d)$/, (_, digit) => `λ${"₀₁₂₃₄₅₆₇₈₉"[digit]}`);
  const plane = real && componentsOf(first).length > 1;
  const place = (value: Eigenvalue): Point => {
    const [z, w] = componentsOf(value);
    // Rounding noise would otherwise set the scale of the axis.
    return { x: re(z), y: plane ? re(w ?? NaN) : isReal(value) ? 0 : im(z) };
  };
  const stride = Math.ceil(reference.eigenvalues.length / MOST_POINTS), runs = primaryCases(study);
  const series = runs.map((run): Series => ({
    ...methodLook(run.method),
    points: run.eigenvalues.filter((_, i) => (run.partners?.[i] ?? 0) % stride === 0).map(place),
  }));
  series.unshift({
    ...methodLook(reference.method),
    marker: "ring",
    points: reference.eigenvalues.filter((_, i) => i % stride === 0).map(place),
  });
  if (target !== undefined && typeof target !== "string") {
    series.push({ label: "Target", colour: "grey", marker: "star", points: [place(target)] });
  }
  const astray = runs.filter(({ missing, spurious, eigenvalues }) =>
    missing || spurious || eigenvalues.length < reference.eigenvalues.length
  ).map(caseName);
  const rough = runs.filter(({ worstError = 0 }) => worstError > SAME_VALUE).map(caseName);
  const of = isTuple ? ` of ${entry(0)}` : "";
  return [{
    type: "plot",
    title: plane ? `The ${words.value}s` : `The ${words.value}s in the complex plane`,
    sentence: sentences(
      `Rings mark the reference's ${counted(reference.eigenvalues.length, words.value)}${
        real ? ", all real" : ""
      }.`,
      stride > 1 && `One in ${integer(stride)} is drawn.`,
      astray.length > 0
        ? `The values of ${listed(astray)} are not the same set.`
        : rough.length > 0
        ? `The values of ${listed(rough)} only approximate them.`
        : runs.length > 0 && runs.every(({ reducedOrder }) => reducedOrder === undefined) &&
          "Every method found the same set.",
    ),
    x: { label: plane ? entry(0) : `Real part${of}`, scale: "linear" },
    y: { label: plane ? entry(1) : `Imaginary part${of}`, scale: "linear" },
    series,
    rules: [],
  }];
}
