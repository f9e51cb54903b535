import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import { siteKey } from "../../base/site.js";
import type { EarlyRead } from "../../interpreter/values/early-read.js";
import type { Finding } from "../../rules/finding.js";
import { avoidableByOrder } from "../../rules/order-dependent.js";
import type { Reading } from "./variant.js";

export const GUESSED_ORDER: Assumption = assume("guessed-order");

export const SCANNED_ORDER: Assumption = assume("scan-order");

/**
 * Where the order of loading is a guess, enters each ring of imports at its other files too. A fault that some order
 * avoids becomes `order-dependent`. Each further reading tries one file of every ring that still fails.
 */
export function withAvoidableFaultsMarked(findings: Finding[], reading: Reading): Finding[] {
  const known = new Set(earlyReadsIn(reading).map(({ site }) => siteKey(site)));
  const rings = new Map(findings.filter(restsOnGuessedOrder).map((finding) => [finding, ringOf(finding)]));
  const marked = new Map<Finding, Finding>();
  for (let turn = 0; turn < LIMITS.ringEntries.most; turn++) {
    const open = [...rings].filter(([finding, ring]) => !marked.has(finding) && turn < ring.length);
    if (open.length === 0) break;
    const files = open.map(([, ring]) => reading.loader.sources.file(ring[turn]!));
    const first = { files, assumption: GUESSED_ORDER, precedeEntry: !!reading.variant.entry.assumption };
    const reads = earlyReadsIn(reading.vary({ first }));
    for (const [finding, ring] of open) {
      const own = new Set(readsOf(finding).map(({ site }) => siteKey(site)));
      const isLeft = ({ site, cycle }: EarlyRead): boolean =>
        own.has(siteKey(site)) || (!known.has(siteKey(site)) && cycle.some(({ from }) => ring.includes(from)));
      if (!reads.some(isLeft)) marked.set(finding, avoidableByOrder(finding, ring[turn]!));
    }
  }
  return findings.map((finding) => marked.get(finding) ?? finding);
}

function restsOnGuessedOrder({ evidence: { read } }: Finding): boolean {
  return [GUESSED_ORDER.kind, SCANNED_ORDER.kind].includes(read?.assumption?.kind ?? "");
}

/** The files on a fault's ring, the reader first: the file at which a ring is entered is the last to run. */
function ringOf(finding: Finding): string[] {
  return [...new Set(readsOf(finding).flatMap(({ cycle }) => cycle.map(({ from }) => from).toReversed()))];
}

function readsOf({ evidence: { tokens = [] } }: Finding): EarlyRead[] {
  return tokens.flatMap(({ read }) => read ?? []);
}

function earlyReadsIn({ applications }: Reading): EarlyRead[] {
  return applications.flatMap(({ loadFailures, undefinedTokens }) =>
    [...loadFailures, ...undefinedTokens].flatMap(({ read }) => read ?? []),
  );
}
