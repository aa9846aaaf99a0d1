/** The user's file, model or option is at fault. The message names the cause and the cure; commands exit with 2. */
export class InputError extends Error {
  /** "InputError", or the name of a subclass. */
  override readonly name: string = "InputError";
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Joins the first few items for a message: "4, 5, 6 and 20 more". */
export function listSome(items: ArrayLike<string | number>, most = 8): string {
  const shown = Array.from({ length: Math.min(most, items.length) }, (_, i) => items[i]).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
