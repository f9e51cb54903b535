import { chainOf } from "../base/phrases.js";
import { compareText, type Site } from "../base/site.js";
import type { RuleContext } from "../rules/context.js";
import type { Details, DetailsOf } from "../rules/details.js";
import { compareFindings, type Finding } from "../rules/finding.js";
import { CYCLES } from "./cycles.js";
import { describeDuplicate } from "./duplicate-provider.js";
import { describeContextlessCall } from "./injection-context.js";
import { describeLostProvider, describeMissingProvider } from "./missing-provider.js";
import { SCOPES } from "./scopes.js";
import { describeSuggestion } from "./suggestion.js";
import { describeUndefinedToken } from "./undefined-token.js";
import { UNFINISHED_OBJECTS } from "./unfinished-objects.js";
import { describeUninjected } from "./uninjected-parameter.js";

/** A finding in English. Identifiers stand in backticks. */
export interface Words {
  /** One line. */
  message: string;
  /** The container's behaviour, in plain words. */
  explanation?: string;
  advice?: Advice;
}

export interface Advice {
  text: string;
  /** The line to change. */
  site?: Site;
}

export type Describers = { [Kind in Details["kind"]]: (details: DetailsOf<Kind>, context: RuleContext) => Words };

const DESCRIBERS: Describers = {
  ...CYCLES,
  ...UNFINISHED_OBJECTS,
  ...SCOPES,
  "duplicate-provider": describeDuplicate,
  "injection-context": describeContextlessCall,
  "uninjected-parameter": describeUninjected,
  "undefined-token": describeUndefinedToken,
  "missing-provider": describeMissingProvider,
  "lost-provider": describeLostProvider,

  "creation-order"({ fault, first: { name } }) {
    const { message, advice } = wordsOf(fault);
    return {
      message: `${chainOf(fault.evidence.cycles[0] ?? [])} goes wrong if \`${name}\` is created first`,
      explanation: `The application starts today only because of the order of creation, which a renamed file or a new injection can change. If \`${name}\` comes first, ${message}.`,
      advice,
    };
  },

  "loading-order"({ fault, safeFile }, { display }) {
    const { message, explanation, advice } = wordsOf(fault);
    const escape = `That does not happen if ${display(safeFile)} is imported first.`;
    return { message: `in some orders of loading, ${message}`, explanation: `${explanation} ${escape}`, advice };
  },

  "every-arm"({ fault, condition: { file, line } }, { display }) {
    const words = wordsOf(fault);
    const either = `Every way past the condition at ${display(file)}:${line} that starts the application fails.`;
    return { ...words, explanation: `${words.explanation} ${either}` };
  },

  cluster({ fault, size, commonImport }) {
    const { message, explanation, advice } = wordsOf(fault);
    const removal = commonImport && {
      text: `The import cycles shown all run through this import of ${commonImport.to}. Remove the import, or move the imported names to a file that is on none of these cycles`,
      site: commonImport.site,
    };
    return { message: `${message}, and likewise in ${size - 1} more places`, explanation, advice: removal ?? advice };
  },

  focus({ fault, cycle, shownAs, growth }) {
    const novelty = `a new ${fault.rule === "resolvable-cycle" ? "cycle" : "fault"} in ${growth ? describeGrowth(growth) : "a tangle that the baseline accepts"}`;
    return {
      message: `${chainOf(cycle)}: ${shownAs === "new" ? novelty : "no comment suppresses this cycle"}`,
      explanation: `Of the whole tangle: ${wordsOf(fault).message}.`,
    };
  },
};

function describeGrowth({ before, after }: { before: number; after: number }): string {
  return after > before ? `a tangle that grew from ${before} to ${after} members` : `an old tangle of ${after} members`;
}

/** The one place where a finding becomes English. */
export function wordsOf({ details, suggestion, foundIn }: Finding): Words {
  const describe = DESCRIBERS[details.kind] as (details: Details, context: RuleContext) => Words;
  const words = describe(details, foundIn);
  return suggestion ? { ...words, advice: describeSuggestion(suggestion, foundIn.application.wording) } : words;
}

/** Errors first, then by place, then by the words of the message. */
export function inReportOrder<Each extends Finding>(findings: Each[]): Each[] {
  const words = (finding: Finding): string => wordsOf(finding).message.replaceAll("`", "");
  return findings.toSorted((a, b) => compareFindings(a, b) || compareText(words(a), words(b)));
}
