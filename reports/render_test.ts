import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseRecord } from "../benchmarks/record/schema.ts";
import { type InspectOptions, inspectPage } from "../testing/browser.ts";
import { needs } from "../testing/needs.ts";
import { renderReport } from "./render.tsx";
import { answer, comparison, edgeCases, fourMethods, record, rising, timing } from "./test_records.ts";
import { performanceProfile, solvers, sweep } from "./test_solver_records.ts";

const HOSTILE = `</script></title><!--"'><img src=x.png onerror="console.error(1)">&amp;`;

function hostileRecord() {
  const run = answer(HOSTILE, rising(0.1), 2, { options: { [HOSTILE]: HOSTILE }, notices: [HOSTILE] });
  run.work.phases = { [HOSTILE]: 1, constructor: 1 };
  const failure = {
    method: "constructor",
    options: {},
    primary: true,
    status: "failed",
    message: HOSTILE,
  } as const;
  const study = { ...comparison([run, failure]), id: HOSTILE, title: HOSTILE };
  study.problem.name = HOSTILE;
  const times = timing();
  Object.assign(times.rows[0], { work: HOSTILE, entrant: HOSTILE, note: HOSTILE });
  return { ...record(study, times), title: HOSTILE, command: [HOSTILE] };
}

const markup = (html: string) => html.slice(html.indexOf("<body>"), html.lastIndexOf("<script>"));
const words = (html: string) =>
  markup(html).replace(/<\/?(t[dh]|dd)\b[^>]*>/g, " ").replace(/<[^>]*>/g, "").replace(/ +/g, " ");

async function inspect(html: string, options?: InspectOptions) {
  const path = await Deno.makeTempFile({ suffix: ".html" });
  try {
    await Deno.writeTextFile(path, html);
    return await inspectPage(path, options);
  } finally {
    await Deno.remove(path);
  }
}

describe("renderReport", () => {
  it("has the numbers in its markup, where they need no script", async () => {
    const text = words(
      await renderReport(parseRecord(record(fourMethods(), timing()), "The synthetic record")),
    );
    for (
      const row of [
        "IRS 80 1.00e-3 3.0e-15 1.00 s 1.00 converged order = 80",
        // (2 pi 120)^2 = 568489.2135.
        "12 5.684892135e5 120.0000 3.0e-15 2.00e-1 4.00e-3 5.00e-4 4.00e-4 1.50e-3 2.00e-7",
        "1 0 rigid",
        "≤ 2.00 missed 3.00 GB ≤ 2.00 GB missed",
        "a membrane Peer missing",
        "ritz compare 'my K.mtx' M.mtx",
      ]
    ) assertStringIncludes(text, row);
  });

  it("has the numbers of solvers, profiles and sweeps in its markup", async () => {
    const text = words(
      await renderReport(parseRecord(record(solvers(), performanceProfile(), sweep()), "It")),
    );
    for (
      const row of [
        "nearest 2 + 1i",
        "Jacobi-Davidson 2.00 2 ",
        "0.2500000000 [1, 9.500000000]",
        "64 256 1,024 2.00",
      ]
    ) {
      assertStringIncludes(text, row);
    }
    assertEquals(text.match(/NaN|undefined|Infinity|null|false/g), null);
  });

  it("draws a figure once if a method agrees with the reference or drew the same, and twice if not", async () => {
    const study = solvers();
    study.reference.figures = study.cases[0].figures;
    const drawn = async () => words(await renderReport(record(study))).split("Two circles").length - 1;
    assertEquals(await drawn(), 1);
    study.cases[0].figures = study.cases[0].figures.map((own) => ({ ...own, curves: own.curves.slice(1) }));
    assertEquals(await drawn(), 1);
    study.cases[0].worstError = 0.1;
    assertEquals(await drawn(), 2);
    study.cases[0].figures = study.reference.figures;
    assertEquals(await drawn(), 1);
  });

  it("has a table of contents only for several studies", async () => {
    const several = markup(await renderReport(record(timing(), timing())));
    assertStringIncludes(several, 'href="#study-2"');
    assertStringIncludes(several, 'id="study-2"');
    assertFalse(markup(await renderReport(record(timing()))).includes("<nav"));
    assertStringIncludes(words(await renderReport(record())), "no study");
  });

  it("forbids the network, and names no source map", async () => {
    const html = await renderReport(record());
    assertStringIncludes(html, `content="default-src 'none';`);
    assertFalse(html.includes("sourceMappingURL"));
  });

  it("prints complex eigenvalues and tuples", async () => {
    const study = comparison([], 2, 0);
    study.reference.eigenvalues = [{ re: 1, im: -2 }, [3, 4]];
    const text = words(await renderReport(record(study)));
    assertStringIncludes(text, "1.000000000e0 - 2.000000000e0i");
    assertStringIncludes(text, "(3.000000000e0, 4.000000000e0)");
  });

  for (const { study, charts } of edgeCases()) {
    it(`draws no empty chart and prints no missing value: ${study.title}`, async () => {
      const html = await renderReport(record(study));
      assertEquals(markup(html).split("<canvas").length - 1, charts);
      assertEquals(words(html).match(/NaN|undefined|Infinity|null|false/g), null);
    });
  }
});

describe("a report in Chromium", needs("chromium"), () => {
  it("draws every chart, with no error and no request", async () => {
    const edges = edgeCases();
    const page = await inspect(
      await renderReport(
        record(
          fourMethods(),
          timing(),
          solvers(),
          performanceProfile(),
          sweep(),
          ...edges.map(({ study }) => study),
        ),
      ),
    );
    assertEquals([page.errors, page.requests, page.overflows], [[], [], false]);
    assertEquals(page.charts, edges.reduce((sum, { charts }) => sum + charts, 16));
  });

  it("keeps hostile names as text, and fits a dark phone", async () => {
    const html = await renderReport(hostileRecord());
    assertFalse(html.includes("<img"));
    const page = await inspect(html, { viewport: { width: 360, height: 700 }, colourScheme: "dark" });
    assertEquals([page.errors, page.requests, page.overflows, page.charts], [[], [], false, 5]);
    assertStringIncludes(page.text, `constructor failed: ${HOSTILE}`);
    assertStringIncludes(page.text, `${HOSTILE}: ${HOSTILE}`);
  });

  it("is judged by an inspection that sees errors, requests and blank canvases", async () => {
    const page = await inspect(`<!DOCTYPE html><img src="absent.png"><p style="width:9000px">wide</p>
      <canvas></canvas><canvas id="grey"></canvas>
      <script>grey.getContext("2d").fillRect(0, 0, 9, 9); throw new Error("on purpose")</script>`);
    assert(page.errors.includes("on purpose"));
    assertEquals(page.requests.map((address) => address.split("/").at(-1)), ["absent.png"]);
    assertEquals([page.charts, page.overflows], [0, true]);
  });
});
