import { InputError } from "./input-error.js";

/** A bug in di-cycles, met while it read one of the user's files. `cause` is the error that was thrown. */
class InternalFault extends Error {}

/** Runs an action, and adds to any fault of ours the path of the file that was being read. The innermost path is kept. */
export function whileReading<Result>(path: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof InputError || cause instanceof InternalFault) throw cause;
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new InternalFault(`${message}, while reading ${path()}`, { cause });
  }
}
