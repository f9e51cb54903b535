import { basename } from "node:path";
import { firstFew, quote } from "../base/phrases.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { DuplicateHarm, InstanceUser } from "../rules/duplicate-provider.js";
import type { Duplicate, Duty, Listing } from "../wiring/wrong-objects.js";
import type { Words } from "./finding.js";
import { fixNote } from "./repairs.js";

const NAMES_SHOWN = 3;
const LISTINGS_SHOWN = 4;

export function describeDuplicate(details: DetailsOf<"duplicate-provider">, context: RuleContext): Words {
  const { duplicate, harm, blamed } = details;
  const { name, listings, cause, repair } = duplicate;
  const times = listings.length === 2 ? "twice" : `${listings.length} times`;
  const fact = cause === "unscoped" ? "is built anew for each injection" : `is built ${times}`;
  const harmless = "No holder was seen to need what another writes, so this may be harmless.";
  const sentences = [
    causeOf(duplicate, context.application.wording.title),
    ...(cause === "unscoped" ? [] : whoGetsWhich(listings)),
    harm ? explainHarm(harm, context) : cause === "unconfigured" ? "No call was seen to need the options." : harmless,
  ];
  return {
    message: `${quote(name)} ${fact}${harm ? `, so ${headlineOf(harm, times)}` : ""}`,
    explanation: sentences.join(" "),
    advice: {
      text: adviceOn(duplicate, blamed, context) + fixNote(harm && repair, "duplicate-provider"),
      site: blamed.site,
    },
  };
}

function causeOf({ cause, name }: Duplicate, title: string): string {
  return {
    listed: `${title} builds one instance for each place that lists the class.`,
    "second-token": `${title} builds one instance for each token that is given the class.`,
    "module-again": `${title} makes one module of each call that registers it, even if the options are equal.`,
    unscoped: `${quote(name)} declares no scope, so ${title} gives each holder an instance of its own.`,
    unconfigured: `Listing ${quote(name)} builds an instance that has nothing from the module that configures it.`,
  }[cause];
}

function whoGetsWhich(listings: Listing[]): string[] {
  const held = listings.filter(({ holders, component }) =>
    holders.some(({ injection }) => injection.from !== component),
  );
  return held.slice(0, LISTINGS_SHOWN).map(({ home, holders, site }) => {
    const names = [...new Set(holders.map(({ injection }) => quote(injection.from.name)))];
    const isAmbiguous = listings.filter((other) => other.home === home).length > 1;
    const which = `${quote(home)}${isAmbiguous ? ` (${basename(site.file)}:${site.line})` : ""}`;
    return `${firstFew(names, NAMES_SHOWN)} ${names.length > 1 ? "get" : "gets"} the instance of ${which}.`;
  });
}

function askerOf({ holder }: InstanceUser): string {
  return quote(holder.injection.from.name);
}

function headlineOf(harm: DuplicateHarm, times: string): string {
  if (harm.kind === "duty") return `${dutyName(harm.duty)} runs ${times}`;
  if (harm.kind === "no-options") return `${askerOf(harm.user)} gets an instance that is not configured`;
  const [writer, reader, field] = [askerOf(harm.writer), askerOf(harm.reader), quote(harm.field)];
  return harm.kind === "split-counter"
    ? `${writer} and ${reader} each count ${field} by themselves`
    : `${reader} does not see what ${writer} writes to ${field}`;
}

function dutyName({ kind, name }: Duty): string {
  if (name === "constructor") return "the work that its constructor starts";
  return name.startsWith("@") ? `its ${kind}` : `the ${kind} ${quote(`${name}()`)}`;
}

function explainHarm(harm: DuplicateHarm, { display }: RuleContext): string {
  const at = ({ site }: Pick<Duty, "site">): string => `${display(site.file)}:${site.line}`;
  const useOf = (party: InstanceUser): string =>
    `${askerOf(party)} ${party.use.name ? `uses ${quote(party.use.name)}` : "hands it on"} at ${at(party.use)}`;
  if (harm.kind === "duty") return `Each instance acts by itself, at ${at(harm.duty)}.`;
  if (harm.kind === "no-options") return `${useOf(harm.user)}, which works only on the module's instance.`;
  return `${useOf(harm.writer)}, and ${useOf(harm.reader)} on another instance.`;
}

function adviceOn(duplicate: Duplicate, blamed: Listing, { display }: RuleContext): string {
  const { cause, name, listings, remedy, home: unused } = duplicate;
  const [home, own] = [quote(unused ?? listings[0]!.home), quote(name)];
  const ofFile = !unused && listings[0]!.home === blamed.home ? ` (${display(listings[0]!.site.file)})` : "";
  const others = listings.length > 2 || unused ? "the other listings" : "this listing";
  switch (cause) {
    case "listed":
      return `Keep ${own} in ${home}${ofFile} alone: remove ${others}, and let the holders get it from there`;
    case "second-token":
      return `Make ${quote(blamed.home)} an alias of ${home}, with ${quote(remedy ?? "")}`;
    case "module-again":
      return "Register the module once, and let the others import the module that exports it";
    case "unscoped":
      return `Make ${own} a singleton, with ${quote(remedy ?? "")}`;
    case "unconfigured":
      return `Remove ${own} from the providers of ${quote(blamed.home)}, and let it come from ${home}`;
  }
}
