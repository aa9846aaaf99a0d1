/** Reads a ledger that `verify` wrote. */
import { z } from "zod";
import { figure, provenance } from "../benchmarks/record/schema.ts";
import { parseVersioned } from "../benchmarks/record/versioned.ts";
import { type Ledger, LEDGER_VERSION, VERDICTS } from "./ledger.ts";

const text = z.string().optional(), limit = z.number().optional(), ids = z.array(z.string());
/** JSON has null for a number that is not finite. */
const number = z.number().nullable().transform((value) => value ?? NaN), numbers = z.array(number);

const { curves, heat } = figure.shape;
const claimFigure = figure.extend({
  curves: z.array(curves.element.extend({ x: numbers, y: numbers })),
  heat: heat.unwrap().extend({ values: z.array(numbers) }).optional(),
});

const claim = z.object({
  paper: z.number(),
  source: z.string(),
  statement: z.string(),
  covers: ids,
  verdict: z.enum(VERDICTS),
  published: z.union([z.string(), number, numbers]),
  measured: z.union([z.number().nullable(), z.array(z.number().nullable())]),
  checks: z.array(z.object({
    ...{ label: text, measured: z.number().nullable(), target: limit, allowed: limit },
    ...{ atLeast: limit, atMost: limit, holds: z.boolean() },
  })),
  ...{ origin: text, reason: text, standIn: text, remark: text },
  lacks: z.enum(["data", "profile"]).optional(),
  figures: z.array(claimFigure),
  seconds: z.number(),
});

const ledger = provenance.extend({
  format: z.literal("ritz-ledger"),
  version: z.literal(LEDGER_VERSION),
  papers: z.array(z.object({
    ...{ number: z.int().min(0), cite: z.string(), title: z.string(), doi: text },
    ...{ checklist: ids, uncovered: ids, unlisted: ids },
  })),
  claims: z.array(claim),
});

/** Whether parsed JSON says that it is a ledger. */
export function isLedger(json: unknown): boolean {
  return ledger.pick({ format: true }).safeParse(json).success;
}

/** Checks a ledger against the schema. `source` names it in messages. */
export function parseLedger(json: unknown, source: string): Ledger {
  return parseVersioned(ledger, "ledger", json, source);
}
