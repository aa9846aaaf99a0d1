import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { shellCommand } from "../benchmarks/process/shell.ts";
import { duration, memory, scientific, significant } from "./format.ts";

describe("report formats", () => {
  it("writes numbers that a program reads back", () => {
    assertEquals([0, -1.2345e-9, 5e4].map((value) => scientific(value)), ["0", "-1.23e-9", "5.00e4"]);
    assertEquals([0.5, 999.9, 12345.6, 2e-7].map((value) => significant(value)), [
      "0.500",
      "1000",
      "12346",
      "2.00e-7",
    ]);
  });

  it("picks units", () => {
    assertEquals([0, 4e-5, 0.25, 75].map(duration), ["0 s", "40.0 µs", "250 ms", "75.0 s"]);
    assertEquals([6.5e8, 2e9].map(memory), ["650 MB", "2.00 GB"]);
  });

  it("quotes the words that a shell would act on", () => {
    assertEquals(
      shellCommand(["a/K.mtx", "--n=3", "$HOME", "it's", ""]),
      `a/K.mtx --n=3 '$HOME' 'it'\\''s' ''`,
    );
  });
});
