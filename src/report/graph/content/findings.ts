import type { SharedFinding } from "../../../analysis/analyse.js";
import { chainOf } from "../../../base/phrases.js";
import { cycleReplays, type CycleReplays } from "../../../explain/cycle-replays.js";
import { wordsOf } from "../../../messages/finding.js";
import { place, printable } from "../../terminal.js";
import type { PageCycle, PageFinding } from "../page-data.js";
import type { PageSource } from "./node-index.js";
import { scenesOf } from "./scenes.js";

export function pageFinding(finding: SharedFinding, id: number, source: PageSource): PageFinding {
  const { rule, severity, contexts } = finding;
  const application = source.analysis.contexts.findIndex((context) => context === contexts[0]);
  return {
    id,
    rule,
    severity,
    message: printable(wordsOf(finding).message),
    application: application < 0 ? undefined : application,
    cycles: cycleReplays(finding).map((each) => pageCycle(each, source)),
  };
}

function pageCycle(replays: CycleReplays, source: PageSource): PageCycle {
  const { finding, cycle } = replays;
  const { places } = source;
  const { message, explanation, advice } = wordsOf(finding);
  const sentences = [explanation, finding.assumption && places.doubt(finding.assumption).text];
  const line = advice?.site && places.excerpt(advice.site);
  return {
    label: printable(chainOf(cycle, String)),
    message: printable(message),
    place: place(places.locate(finding.site)),
    explanation: printable(sentences.filter(Boolean).join(" ")),
    advice: advice && {
      text: printable(advice.text),
      place: advice.site && place(places.locate(advice.site)),
      source: line && printable(line.trim()),
    },
    scenes: scenesOf(replays, source),
  };
}
