/** `ritz list`: the catalogues. */
import { z } from "zod";
import { suites } from "../../benchmarks/catalogue.ts";
import { datasets } from "../../datasets/catalogue.ts";
import { methods } from "../../src/methods.ts";
import type { Method } from "../../src/problems/method.ts";
import type { CommonFlags } from "../flags.ts";
import { jsonText, table } from "../text/terminal.ts";

/** The JSON Schema of each option, by its name. */
function optionsOf({ options }: Method): Record<string, { description?: string }> {
  const { properties = {} } = z.toJSONSchema(options, { io: "input", unrepresentable: "any" });
  return properties as Record<string, { description?: string }>;
}

function methodText(method: Method): string {
  const options = Object.entries(optionsOf(method)),
    width = Math.max(...options.map(([name]) => name.length));
  return [
    `${method.id} (${method.kind}; ${method.paper})`,
    `  ${method.summary}`,
    ...options.map(([name, { description = "" }]) => `  --set ${name.padEnd(width)}  ${description}`),
  ].join("\n");
}

function summaries(
  heading: string,
  entries: readonly { id: string; usage?: string; summary: string }[],
): string {
  return table(entries, [
    { heading, left: true, cell: ({ id, usage }) => usage ?? id },
    { heading: "Summary", left: true, cell: ({ summary }) => summary },
  ]);
}

const catalogues = {
  methods: {
    json: () =>
      methods.map((method) => {
        const { id, kind, role, summary, paper } = method;
        return { id, kind, role, summary, paper, options: optionsOf(method) };
      }),
    text: () => methods.map(methodText).join("\n\n"),
  },
  datasets: {
    json: () => datasets.map(({ id, usage, summary }) => ({ id, usage, summary })),
    text: () => summaries("Dataset", datasets),
  },
  suites: {
    json: () => suites.map(({ id, summary }) => ({ id, summary })),
    text: () => summaries("Suite", suites),
  },
};

/** Runs the command, which has no failures. */
export function list(what: keyof typeof catalogues | undefined, { json }: CommonFlags): string[] {
  const shown = Object.entries(catalogues).filter(([name]) => name === (what ?? name));
  if (json) {
    const lists = Object.fromEntries(shown.map(([name, catalogue]) => [name, catalogue.json()]));
    console.log(jsonText(what ? lists[what] : lists));
  } else console.log(shown.map(([, { text }]) => text()).join("\n\n"));
  return [];
}
