/** What `work` returns, or undefined if it throws. For work whose failure must not end a run, such as a cache's. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
