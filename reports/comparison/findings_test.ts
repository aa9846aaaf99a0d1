import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import type { Case, Comparison } from "../../benchmarks/record/schema.ts";
import { answer, comparison, fourMethods, rising } from "../test_records.ts";
import { comparisonFindings, comparisonLead } from "./findings.ts";

const headline = (study: Comparison) => comparisonFindings(study).map(({ text }) => text).join("\n");

describe("the headline of a comparison", () => {
  it("says what was solved, who wins, and who is slower than the reference", () => {
    assertEquals(
      comparisonLead(fourMethods()),
      "The reference found 12 modes of bracket (12,345 DOFs) in 1.00 s. Of these, 2 are rigid. " +
        "The elastic modes lie between 30.00 and 120.0 Hz.",
    );
    assertEquals(headline(fourMethods()).split("\n"), [
      "The reference is certified: an inertia count shows that it missed no eigenvalue.",
      "Enhanced Craig-Bampton is the most accurate, with a worst error of 2.0e-7 at a reduced size of 40.",
      "Guyan is the fastest of the methods compared: 250 ms, or 0.250 times the reference's time, " +
      "with a worst error of 2.0e-1.",
      "Enhanced Craig-Bampton (1.50 times as long) is slower than the full-order reference.",
    ]);
  });

  it("warns of a reference that is not certified, or did not converge", () => {
    const study = comparison([]);
    study.reference.certified = false;
    assertStringIncludes(headline(study), "The reference is not certified");
    study.reference.status = "unconverged";
    assertStringIncludes(headline(study), "cannot be trusted");
  });

  it("does not vouch for a certified reference that misses the closed form", () => {
    const study = comparison([]);
    study.reference.worstError = study.errorFloor;
    assertStringIncludes(headline(study), "Its worst error against the closed form is 1.0e-12.");
    study.reference.worstError = 1e-3;
    assertStringIncludes(headline(study), "off the closed form by 1.0e-3");
    assertFalse(headline(study).includes("certified"));
  });

  it("names every shortfall, and lets no partial answer win", () => {
    const abandoned = { options: { parts: 9 }, message: "No room." };
    const cases: Case[] = [
      answer("guyan", rising(0.1), 0.9),
      answer("irs", rising(1e-9), 0.1, { status: "unconverged" }),
      answer("amls", rising(1e-9, 5), 0.1, { worstError: undefined }),
      answer("mine", rising(0.5), 0.95, { errorBounds: rising(0.4) }),
      { ...abandoned, method: "craig-bampton", primary: false, status: "refused" },
      { ...abandoned, method: "enhanced-amls", primary: true, status: "failed" },
    ];
    const text = headline(comparison(cases));
    for (
      const expected of [
        "Guyan is the most accurate",
        "Guyan is the fastest",
        "IRS did not converge.",
        "AMLS returned only 5 of the 12 eigenvalues.",
        "mine exceeded the error bound at 10 modes.",
        "Craig-Bampton (parts = 9) refused the problem: No room.",
        "Enhanced AMLS failed: No room.",
      ]
    ) assertStringIncludes(text, expected);
  });

  it("does not rank errors that are rounding noise", () => {
    const text = headline(comparison([answer("irs", rising(1e-13), 0.5), answer("guyan", rising(0), 0.5)]));
    assertStringIncludes(text, "IRS and Guyan match the reference to within its rounding noise, 1.0e-12.");
    assertFalse(text.includes("most accurate"));
  });
});
