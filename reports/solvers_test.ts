import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { renderToString } from "preact-render-to-string";
import { figureChart } from "./charts/figure_chart.ts";
import { errorsInOrder } from "./comparison/cases.ts";
import { residualHistories } from "./comparison/history_charts.ts";
import { spectrum } from "./comparison/spectrum_chart.ts";
import { profileChart, ProfileSection } from "./profile/section.tsx";
import { profileFindings } from "./profile/standings.ts";
import { sweepFindings } from "./sweep/findings.ts";
import { performanceProfile, solvers, sweep } from "./test_solver_records.ts";

const pairs = ({ points }) => points.map(({ x, y }) => [x, y]);

describe("the charts of solvers", () => {
  it("put errors in the reference's order, and a tie in the place left empty", () => {
    assertEquals(errorsInOrder({ errors: [1, 2, 3], partners: [5, 1, 0] }, solvers()), [3, 2, 1]);
  });

  it("draw the spectrum, and name a method that strays", () => {
    const [{ series, sentence }] = spectrum(solvers());
    assertEquals(pairs(series[0]), [[1, 0], [3, 4], [3, -4]]);
    assertStringIncludes(sentence, "The values of Davidson are not the same set.");
  });

  it("do not call a short list the same set, in a kind that counts no missing values", () => {
    const study = solvers(), [run] = study.cases;
    study.cases = [{ ...run, eigenvalues: run.eigenvalues.slice(1) }];
    assertStringIncludes(spectrum(study)[0].sentence, "are not the same set.");
  });

  it("draw each history against three costs, and rank only what converged", () => {
    const charts = residualHistories(solvers());
    assertEquals(charts.map(({ series }) => pairs(series[0]).at(-1)), [[4, 1e-8], [40, 1e-8], [0.5, 1e-8]]);
    assertStringIncludes(charts[1].sentence, "Jacobi-Davidson ends at 40.");
  });

  it("give curves of one label one series, with the pen lifted between them", () => {
    const { series, sentence } = figureChart(solvers().cases[0].figures[0], "");
    assertEquals(series.map(({ label, marker }) => [label, marker]), [["Circles", undefined], [
      "Centre",
      "square",
    ]]);
    assertEquals(series[0].points.filter(({ x }) => Number.isNaN(x)).length, 1);
    assertEquals(sentence, "Two circles. y: from -2 to 2.");
  });
});

describe("a performance profile", () => {
  it("steps up at each ratio to the best, and never reaches what was not solved", () => {
    const { series } = profileChart(performanceProfile(), "seconds");
    assertEquals(series.map(pairs), [[[1, 50], [4, 100], [6, 100]], [[1, 50], [6, 50]]]);
    assertStringIncludes(profileFindings(performanceProfile())[1].text, "LOBPCG solved 1 of the 2 problems");
  });

  it("does not show work that was not counted as none", () => {
    const study = performanceProfile();
    delete study.problems[0].runs[0].applications;
    assertStringIncludes(renderToString(ProfileSection({ study })), "<small>uncounted</small>");
  });
});

describe("a sweep", () => {
  it("states exponents, crossings and refusals", () => {
    assertEquals(sweepFindings(sweep()).map(({ text }) => text), [
      "Time (s). The fitted exponent is 2.00 for Reference and 1.00 for Alternating. " +
      "Alternating is below Reference from about 20 on.",
      "Reference refused at n = 64. Too large.",
    ]);
  });
});
