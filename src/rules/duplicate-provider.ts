import { compareText } from "../base/site.js";
import { severityOf } from "../wiring/doubt.js";
import { isEdge } from "../wiring/model.js";
import type { Duplicate, Duty, Holder, Listing, Named } from "../wiring/wrong-objects.js";
import type { RuleContext } from "./context.js";
import { whenSurelyCreated } from "./creation-timing.js";
import { namesOf } from "./finding-fields.js";
import type { Finding, Step } from "./finding.js";

/** A holder, with the instance that it gets and the member by which it uses that. */
export interface InstanceUser {
  listing: Listing;
  holder: Holder;
  use: Named;
}

/** How the instances of a duplicate do harm. */
export type DuplicateHarm =
  | { kind: "duty"; duty: Duty }
  | { kind: "no-options"; user: InstanceUser }
  /** With `split-counter`, both parties advance the counter. */
  | { kind: "split-state" | "split-counter"; field: string; writer: InstanceUser; reader: InstanceUser };

export function duplicateProvider(context: RuleContext): Finding[] {
  return (context.application.duplicates ?? []).flatMap((duplicate) => {
    const harm = harmOf(context, duplicate);
    return harm || isWorthAHint(duplicate) ? toFinding(context, duplicate, harm) : [];
  });
}

function harmOf(context: RuleContext, { duties: [duty], listings }: Duplicate): DuplicateHarm | undefined {
  const isBuilt = ({ component, mayBeMeant }: Listing): boolean =>
    !mayBeMeant && (!component || !!whenSurelyCreated(context, component));
  if (duty && listings.filter(isBuilt).length > 1) return { kind: "duty", duty };
  const [user] = partiesOf(listings, ({ needsOptions }) => needsOptions);
  if (user) return { kind: "no-options", user };
  const fields = new Set(listings.flatMap(({ holders }) => holders.flatMap(({ writes }) => Object.keys(writes))));
  for (const field of fields) {
    const harm = splitOf(listings, field);
    if (harm) return harm;
  }
  return undefined;
}

function partiesOf(listings: Listing[], useOf: (holder: Holder) => Named | undefined): InstanceUser[] {
  return listings.flatMap((listing) =>
    listing.holders.flatMap((holder) => {
      const use = useOf(holder);
      return use ? { listing, holder, use } : [];
    }),
  );
}

/** One holder writes a field, and the holder of another instance reads it and expects to find what was written. */
function splitOf(listings: Listing[], field: string): DuplicateHarm | undefined {
  const entryIn = (table: Record<string, Named>): Named | undefined =>
    Object.hasOwn(table, field) ? table[field] : undefined;
  const pairOf = (
    readers: InstanceUser[],
    writers: InstanceUser[],
  ): { reader: InstanceUser; writer: InstanceUser } | undefined => {
    for (const reader of readers) {
      const writer = writers.find(
        ({ listing, holder }) => listing !== reader.listing && !isSameAsker(holder, reader.holder),
      );
      if (writer) return { reader, writer };
    }
    return undefined;
  };
  const fills = ({ writes, handsOn }: Holder): boolean => !!entryIn(writes) || !!handsOn;
  // A holder that also writes the field uses its instance for itself, as with a cache or a logger's name.
  const reliesOnOthers = ({ listing, holder, use }: InstanceUser): boolean => {
    if (listing.hasUnseenHolders) return false;
    if (use.name === "") return !listing.mayBeMeant;
    return !listing.holders.some((each) => fills(each) && (listing.mayBeMeant || isSameAsker(each, holder)));
  };
  const readers = partiesOf(listings, ({ reads }) => entryIn(reads)).filter(reliesOnOthers);
  const split = pairOf(
    readers,
    partiesOf(listings, ({ writes }) => entryIn(writes)),
  );
  if (split) return { kind: "split-state", field, ...split };
  const counters = partiesOf(listings, ({ counts }) => entryIn(counts)).filter(({ listing }) => !listing.mayBeMeant);
  const counted = pairOf(counters, counters);
  return counted && { kind: "split-counter", field, ...counted };
}

/** A class that injects two instances itself, or that is built twice along with each, means to have its own. */
function isSameAsker({ injection: a }: Holder, { injection: b }: Holder): boolean {
  return a.from === b.from || (!!a.from.class && a.from.site === b.from.site);
}

/** A second instance of a class whose state nobody changes is of no interest, and nor is one that may well be meant. */
function isWorthAHint({ cause, listings }: Duplicate): boolean {
  const plain = listings.filter(({ mayBeMeant }) => !mayBeMeant);
  const isChanged = plain.some(({ holders }) => holders.some(({ writes }) => Object.keys(writes).length > 0));
  return cause === "unconfigured" || (plain.length > 1 && isChanged);
}

function toFinding(context: RuleContext, duplicate: Duplicate, harm: DuplicateHarm | undefined): Finding {
  const { name, listings, repair, cause } = duplicate;
  const parties =
    !harm || harm.kind === "duty" ? [] : harm.kind === "no-options" ? [harm.user] : [harm.writer, harm.reader];
  const [home, second] = listings as [Listing, Listing];
  const blamed = parties.findLast(({ listing }) => listing !== home)?.listing ?? second;
  const injections = parties.map(({ holder }) => holder.injection);
  const components = listings.flatMap(({ component }) => component ?? []);
  const path = (cause === "unscoped" ? [blamed] : listings).map(({ home: from, site }): Step => {
    return { from, to: name, via: "listing", site };
  });
  return {
    rule: "duplicate-provider",
    severity: harm ? severityOf(false, []) : "info",
    details: { kind: "duplicate-provider", duplicate, harm, blamed },
    foundIn: context,
    startsAnyway: true,
    components: [...new Set([name, ...namesOf([...components, ...injections.map(({ from }) => from)])])],
    site: blamed.site,
    path,
    parts: [...new Set(path.map(({ from }) => `${from} -> ${name}`))].sort(compareText),
    evidence: { cycles: [], edges: [], components, shown: injections.filter(isEdge), repair: harm && repair },
  };
}
