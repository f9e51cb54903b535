/** The user's input cannot be checked. The message says why and is all that they need to see. */
export class InputError extends Error {
  override name = "InputError";
}
