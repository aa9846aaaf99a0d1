/**
 * The speed of the machine, by a fixed piece of work. It calls none of our kernels: if it did, making them slower
 * would slow both sides of a comparison, and go unseen.
 */
import type { RunRecord, Study } from "../record/schema.ts";
import { median, medianInterval } from "../statistics/median.ts";

/** Times of different kernels cannot be compared, so any change to the work needs another name. */
const KERNEL = "smoothing-1";
const LENGTH = 2 ** 17, SWEEPS = 64, WARM_UPS = 3;

let vectors: Float64Array[] | undefined;

/** y = A x for a sparse A whose rows add up to 1, with one neighbour near and one scattered. */
function smooth(x: Float64Array, y: Float64Array): void {
  const last = LENGTH - 1;
  for (let i = 0; i < LENGTH; i++) y[i] = 0.5 * x[i] + 0.25 * (x[(i + 1) & last] + x[(i * 4099) & last]);
}

/** V8 cannot inline through a proxy. It would otherwise do so after some 20 calibrations, and double their time. */
const smoothApart = new Proxy(smooth, {});

/** Runs the kernel once, and returns its seconds. */
export function calibrate(): number {
  if (!vectors) {
    vectors = [0, 1].map(() => new Float64Array(LENGTH).map((_, i) => 1 + i % 7));
    for (let k = 0; k < WARM_UPS; k++) calibrate();
  }
  const start = performance.now();
  for (let sweep = 0; sweep < SWEEPS; sweep++) smoothApart(vectors[sweep % 2], vectors[1 - sweep % 2]);
  return (performance.now() - start) / 1000;
}

/** The samples of all these studies together, if they have any. */
export function calibrationOf(studies: readonly Study[]): RunRecord["calibration"] {
  const samples = studies.flatMap(({ origin }) => origin?.calibration ?? []);
  if (samples.length === 0) return undefined;
  return { kernel: KERNEL, seconds: median(samples), samples, interval: medianInterval(samples) };
}
