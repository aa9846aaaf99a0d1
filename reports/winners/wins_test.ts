import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { comparisonFindings } from "../comparison/findings.ts";
import { answer, comparison, fourMethods, repeated, rising, timing } from "../test_records.ts";
import { scoreSentence, Winners } from "./section.tsx";
import { CRITERIA, fastestPrograms, referenceIsFastest } from "./wins.ts";

const criterion = (wanted: string) => CRITERIA.find(({ name }) => name === wanted);
const outcome = (name: string, ...cases) => {
  const found = criterion(name).judge(comparison(cases));
  return found && [found.verdict, ...found.leaders];
};
const run = (method: string, seconds: number, error = 1e-5) => answer(method, rising(error), seconds);

describe("the fastest method", () => {
  const fastest = (...cases) => outcome("fastest to 1e-4", ...cases);

  it("wins only if its interval is clear of all others", () => {
    assertEquals(fastest(repeated(run("irs", 2)), repeated(run("amls", 1))), ["win", "amls"]);
    const close = [run("irs", 1.15), run("amls", 1), run("guyan", 2)].map((each) => repeated(each));
    assertEquals(fastest(...close), ["tie", "amls", "irs"]);
    assertStringIncludes(JSON.stringify(comparisonFindings(comparison(close))), "it ties with IRS.");
  });

  it("is only ahead if either side has too few runs", () => {
    assertEquals(fastest(run("irs", 9), repeated(run("amls", 1))), ["lead", "amls"]);
    assertEquals(fastest(repeated(run("irs", 9)), repeated(run("amls", 1), 0.75)), ["lead", "amls"]);
  });

  it("must converge and meet the tolerance", () => {
    const unconverged = { ...run("lobpcg", 0.1), status: "unconverged" };
    assertEquals(fastest(run("guyan", 0.1, 1e-3), unconverged, run("irs", 5)), ["win", "irs"]);
    assertEquals(fastest(run("guyan", 0.1, 1e-3), unconverged), undefined);
  });

  it("is held against the reference, and found among programs too", () => {
    assertEquals([0.5, 2].map((time) => referenceIsFastest(comparison([run("irs", time)]))), [false, true]);
    assertEquals(fastestPrograms(timing()), [
      { work: "a solid", outcome: { verdict: "lead", leaders: ["native"], detail: "4.00 s" } },
    ]);
  });
});

describe("the most accurate method", () => {
  it("ties with those within the rounding noise", () => {
    const cases = [run("irs", 1, 5e-13), run("amls", 1, 1e-15), run("guyan", 1, 1e-11)];
    assertEquals(outcome("most accurate", ...cases), ["tie", "amls", "irs"]);
    assertEquals(outcome("most accurate", ...cases.slice(1)), ["win", "amls"]);
  });

  it("is found at the largest size that most methods span", () => {
    // 2e-7 (40 / 70)^4 = 2.1e-8.
    assertEquals(
      criterion("most accurate at equal size").judge(fourMethods()),
      { verdict: "win", leaders: ["enhanced-craig-bampton"], detail: "2.1e-8 at size 70" },
    );
  });

  it("is counted over problems, with ties apart", () => {
    const studies = [1e-6, 1e-4, 1e-4, 1e-5].map((error) =>
      comparison([run("irs", 1, error), run("amls", 1)])
    );
    assertEquals(
      scoreSentence(criterion("most accurate"), studies),
      "Most accurate, on 4 problems: AMLS wins 2 and IRS 1; 1 is a tie.",
    );
  });
});

describe("the table of winners", () => {
  it("ranks nothing against a reference that failed its certificate", () => {
    const study = fourMethods(), winners = () => Winners({ studies: [{ study, href: "" }] });
    assert(winners());
    study.reference.certified = false;
    assertEquals(winners(), null);
  });
});
