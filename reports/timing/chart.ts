/** The bar chart of a timing study. */
import type { Timing, TimingRow } from "../../benchmarks/record/schema.ts";
import { type Bar, type Bars, CATEGORY_COLOURS } from "../charts/spec.ts";
import { duration, optional, sentences, significant } from "../format.ts";
import { type Timed, timeVerdict } from "../winners/wins.ts";

function fastestFirst(rows: TimingRow[]): (Timed & { entrant: string })[] {
  return rows.flatMap(({ entrant, seconds, interval }) =>
    seconds === undefined ? [] : [{ entrant, seconds, interval }]
  )
    .sort((a, b) => a.seconds - b.seconds);
}

function winner(work: string, rows: TimingRow[]): string | false {
  const [first, second] = fastestFirst(rows);
  if (!first) return false;
  if (!second) return `On ${work}, only ${first.entrant} was measured.`;
  if (timeVerdict(first, second) === "tie") {
    return `On ${work}, ${first.entrant} ties with ${second.entrant}.`;
  }
  const lead = significant(second.seconds / first.seconds);
  return `On ${work}, ${first.entrant} is fastest: ${lead} times as fast as ${second.entrant}.`;
}

/** Bars in groups by work. Each group has its own scale, since their times can be orders of magnitude apart. */
export function timingChart({ rows }: Timing): Bars {
  const entrants = [...new Set(rows.map(({ entrant }) => entrant))];
  const groups = [...Map.groupBy(rows, ({ work }) => work)];
  const bars = groups.flatMap(([work, own]): Bar[] => {
    const slowest = fastestFirst(own).at(-1)?.seconds;
    return [
      { label: work, heading: true, values: [] },
      ...own.map(({ entrant, seconds, status }) => ({
        label: entrant,
        note: optional(seconds, duration) ?? status,
        values: entrants.map((name) =>
          name === entrant && seconds && slowest ? 100 * seconds / slowest : null
        ),
      })),
    ];
  });
  return {
    type: "bars",
    title: "Time on the same work",
    sentence: sentences(...groups.map(([work, own]) => winner(work, own))) || "Nothing was measured.",
    valueLabel: "Time (% of the slowest in its group)",
    barLabel: "Program",
    layers: entrants.map((label, i) => ({ label, colour: CATEGORY_COLOURS[i % CATEGORY_COLOURS.length] })),
    bars,
  };
}
