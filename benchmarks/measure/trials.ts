/** The settings with which each method of a comparison runs. */
import { InputError } from "../../src/errors.ts";
import { checkedOptions, type Method, type Settings } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";

/** One run to be made. */
export interface Trial {
  method: Method;
  settings: Settings;
  /** The run that stands for its method. */
  primary: boolean;
}

function settingsFor(method: Method, settings: Settings): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name]) => Object.hasOwn(method.options.shape, name)),
  );
}

function isEmpty(settings: Settings): boolean {
  return Object.values(settings).every((value) => value === undefined);
}

/** Requires that some method has each option, and that all who have it accept its value. */
export function checkSettings(methods: readonly Method[], settings: Settings): void {
  const known = [...new Set(methods.flatMap(({ options }) => Object.keys(options.shape)))];
  const unknown = Object.keys(settings).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const offer = known.length > 0 ? `Their options are ${known.join(", ")}.` : "They take none.";
    throw new InputError(`None of the methods compared has an option "${unknown}". ${offer}`);
  }
  for (const method of methods) checkedOptions(method, settingsFor(method, settings));
}

/** One run with the user's settings, if any apply; else the method's sweep, of which the defaults are primary. */
export function trialsOf(method: Method, problem: Problem, count: number, given: Settings = {}): Trial[] {
  const chosen = settingsFor(method, given);
  if (!isEmpty(chosen)) return [{ method, settings: chosen, primary: true }];
  const sweep = [...method.sweep?.(problem, count) ?? [], {}];
  const distinct = new Map(sweep.map((settings) => [JSON.stringify(settings), settings]));
  return [...distinct.values()].map((settings) => ({ method, settings, primary: isEmpty(settings) }));
}
