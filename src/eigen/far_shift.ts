/** An eigenvalue found from a shift far away, as beside that of a penalty spring, has few digits or none. */
import type { Monitor } from "../problems/monitor.ts";

/** At this multiple of the terms that make up an eigenvalue, the tolerance of an iteration leaves about six digits. */
const TOO_FAR = 1e7;

/** Whether each distance from the shift is near enough for the size of its eigenvalue. If not, the run falls short. */
export function checkDistances(
  distances: readonly number[],
  sizes: readonly number[],
  monitor: Monitor,
): boolean {
  const lost = distances.filter((distance, j) => distance > TOO_FAR * sizes[j]).length;
  if (lost > 0) {
    monitor.fallShort(
      `${lost} of the eigenvalues are so small beside their distance from the shift that they may be wrong. ` +
        "Ask for them apart, with a target near them.",
    );
  }
  return lost === 0;
}
