/** A failure that the user can mend. Its message names the cause, and is shown without a stack trace. */
export class UserError extends Error {}

/** A wrong argument or flag. The command exits with 2. */
export class UsageError extends UserError {}

/** What was asked for does not exist. HTTP answers 404. */
export class NotFoundError extends UserError {}

/** Too much work waits already. HTTP answers 429. */
export class BusyError extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
