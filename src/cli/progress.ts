import { progress, type Progress } from "../base/progress.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";
const WORDS = { reading: "reading the source", loading: "replaying how it loads" };

/** Shows a line on a terminal while a run takes over a second. The analysis blocks, so no timer could. */
export function showProgress(stream: Pick<NodeJS.WriteStream, "isTTY" | "write">, now = () => performance.now()): void {
  if (!stream.isTTY || process.env.TERM === "dumb") return;
  let nextDraw: number | undefined = QUIET_MS;
  let isShown = false;
  progress.subscribe((published) => {
    const message = published as Progress;
    if (message.activity === "done") {
      if (isShown) stream.write(CLEAR_LINE);
      [isShown, nextDraw] = [false, undefined];
    } else if (now() >= (nextDraw ??= now() + QUIET_MS)) {
      stream.write(`${CLEAR_LINE}di-cycles: ${WORDS[message.activity]}, ${message.files} files…`);
      [isShown, nextDraw] = [true, now() + REDRAW_MS];
    }
  });
}
