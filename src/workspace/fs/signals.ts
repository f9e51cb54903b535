/** The signals that ask a process to end, and that it can put off. */
const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** How many writes may have kept a signal waiting. */
let holds = 0;

/**
 * Lets a short piece of writing finish in spite of a signal, which would leave a draft or half of a set of edits behind.
 * The signal takes effect at the next turn of the event loop.
 */
export function uninterrupted<Result>(write: () => Result): Result {
  holds++;
  for (const signal of SIGNALS)
    if (!process.listeners(signal).includes(passOn)) process.prependListener(signal, passOn);
  try {
    return write();
  } finally {
    void signalsDelivered().then(() => --holds === 0 && stopListening());
  }
}

/** Node delivers a signal when it polls, which it does once between two rounds of immediates. */
export function signalsDelivered(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, passOn);
}

/** Ends the process as the signal would have, unless the program that uses us listens for it too. */
function passOn(signal: NodeJS.Signals): void {
  process.off(signal, passOn);
  // Windows can send no signal but a forced end.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
}
