/** The steps that a run has finished, on the disk, so that the same command can go on after an interruption. */
import { attempt } from "../attempt.ts";
import { calibrate } from "../measure/calibration.ts";
import type { Study } from "../record/schema.ts";
import { finiteJson } from "../record/storable.ts";
import { makeRoom } from "./store.ts";

/** The calibration kernel runs so often before and after a study, and between its steps at this pace at most. */
const CALIBRATIONS_AT_EACH_END = 3, CALIBRATION_GAP_MS = 500;

/** Does `work`, or returns what it gave before the interruption. `key` names the step within its study. */
export type Step = <T>(key: string, work: () => Promise<T>) => Promise<T>;

interface Entry {
  key: string;
  value: unknown;
  calibration: number[];
}

/** Whatever interrupts a run may kill its child first. That must not stand as the method's crash. */
function isCrash(value: unknown): boolean {
  return (value as { cause?: string } | undefined)?.cause === "crash";
}

/** One line of JSON for each step. Without a path, nothing is kept. */
export class Journal {
  readonly #earlier = new Map<string, Entry>();

  /** With `fresh`, the steps of an earlier attempt are dropped. */
  constructor(readonly path?: string, fresh = false) {
    if (!path) return;
    if (fresh) this.discard();
    for (const line of attempt(() => Deno.readTextFileSync(path))?.split("\n") ?? []) {
      // The last line may have been cut short.
      const entry: Entry | undefined = attempt(() => JSON.parse(line));
      if (entry) this.#earlier.set(entry.key, entry);
    }
    attempt(() => makeRoom(path, 0));
  }

  /** How many steps an earlier attempt left. */
  get earlierSteps(): number {
    return this.#earlier.size;
  }

  /** The study that `run` makes by steps, with its `origin`. */
  async study(position: number, run: (step: Step) => Promise<Study>): Promise<Study> {
    const calibration: number[] = [],
      several = (): number[] => Array.from({ length: CALIBRATIONS_AT_EACH_END }, calibrate);
    let resumed: true | undefined, calibrated: number | undefined;
    const step: Step = async <T>(name: string, work: () => Promise<T>) => {
      const key = `${position}/${name}`, earlier = this.#earlier.get(key);
      if (earlier) {
        resumed = true;
        calibration.push(...earlier.calibration);
        return earlier.value as T;
      }
      const due = performance.now() - (calibrated ?? -Infinity) >= CALIBRATION_GAP_MS;
      const samples = calibrated === undefined ? several() : due ? [calibrate()] : [];
      if (due) calibrated = performance.now();
      calibration.push(...samples);
      const value = await work();
      if (!isCrash(value)) this.#write({ key, value, calibration: samples });
      return value;
    };
    const study = await run(step);
    if (calibrated !== undefined) calibration.push(...several());
    return { ...study, origin: { position, calibration, resumed } };
  }

  /** To be called once the run's record is safe. */
  discard(): void {
    attempt(() => this.path && Deno.removeSync(this.path));
  }

  #write(entry: Entry): void {
    attempt(() => this.path && Deno.writeTextFileSync(this.path, `\n${finiteJson(entry)}`, { append: true }));
  }
}
