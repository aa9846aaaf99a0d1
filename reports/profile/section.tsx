/** The body of a performance profile's section. */
import type { JSX } from "preact";
import type { PerformanceProfile } from "../../benchmarks/record/schema.ts";
import { Figure } from "../charts/figure.tsx";
import type { Plot } from "../charts/spec.ts";
import { duration, integer, optional } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { Findings, STATUS_TONES, Verdict } from "../layout/text.tsx";
import { methodLook, methodName } from "../methods.ts";
import { type Cost, leaderSentence, profileFindings, standings } from "./standings.ts";

/** The curves run on past the last step by this factor, so that their final heights show. */
const TAIL = 1.5;

/** For each factor, the share of the problems that a method solves within that factor of the least cost. */
export function profileChart(profile: PerformanceProfile, cost: Cost): Plot {
  const all = standings(profile, cost).filter(({ ratios }) => ratios.length > 0);
  const end = TAIL * Math.max(1, ...all.flatMap(({ ratios }) => ratios));
  const [name, best] = cost === "seconds" ? ["time", "fastest"] : ["products and solves", "cheapest solver"];
  return {
    type: "plot",
    title: `Performance profile by ${name}`,
    sentence: leaderSentence(profile, cost, best),
    x: { label: `Factor over the ${best}`, scale: "log", from: 1 },
    y: { label: "Problems solved within it (%)", scale: "linear", from: 0 },
    series: all.map(({ method, ratios }) => ({
      ...methodLook(method),
      stroke: "solid",
      stepped: true,
      points: [...new Set([1, ...ratios, end])].map((x) => ({
        x,
        y: 100 * ratios.filter((ratio) => ratio <= x).length / profile.problems.length,
      })),
    })),
    rules: [],
  };
}

function costColumn(method: string): Column<PerformanceProfile["problems"][number]> {
  return {
    heading: methodName(method),
    cell: ({ runs }) =>
      optional(
        runs.find((run) => run.method === method),
        ({ status, seconds, applications }) =>
          seconds === undefined ? <Verdict tone={STATUS_TONES[status]} text={status} /> : (
            <>
              {duration(seconds)}
              <small>{optional(applications, integer) ?? "uncounted"}</small>
            </>
          ),
      ),
  };
}

/** Headline, both profiles, and the costs behind them. */
export function ProfileSection({ study }: { study: PerformanceProfile }): JSX.Element {
  return (
    <>
      <Findings findings={profileFindings(study)} />
      <p>
        A performance profile (Dolan and Moré 2002) shows on what share of the problems a method comes within
        a given factor of the best. Its height at 1 is the share that it wins, and its last height the share
        that it solves. A problem that a method refuses, or that is not of its kind, counts as unsolved.
      </p>
      <div class="charts">
        <Figure chart={profileChart(study, "seconds")} />
        <Figure chart={profileChart(study, "applications")} />
      </div>
      <Table
        title="Costs"
        note="The time of one run, and below it the number of operator products and solves. A dash means that the method is not for that kind of problem."
        rows={study.problems}
        columns={[
          { heading: "Problem", kind: "prose", cell: ({ name }) => name },
          ...standings(study, "seconds").map(({ method }) => costColumn(method)),
        ]}
      />
    </>
  );
}
