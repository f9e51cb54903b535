import { plural, quote } from "../../../base/phrases.js";
import type { Site } from "../../../base/site.js";
import type { Details, DetailsOf } from "../../../rules/details.js";
import type { DuplicateHarm, InstanceUser } from "../../../rules/duplicate-provider.js";
import type { Finding } from "../../../rules/finding.js";
import type { Component, Edge, Injection, MissingProvider } from "../../../wiring/model.js";
import type { Listing } from "../../../wiring/wrong-objects.js";
import { PROBLEMS } from "../labels.js";

/** Past these, the figure of a duplicate says how many more there are. */
const MOST_INSTANCES = 4;
const MOST_HOLDERS = 2;

/** A finding as boxes and arrows. A scene adds the boxes that its steps pass through. */
export interface Figure {
  boxes: FigureBox[];
  arrows: Arrow[];
  caption?: string;
}

/** A component, a file by its path, or any other object that stands for one box. */
export type BoxKey = object | string;

export interface FigureBox {
  key: BoxKey;
  name: string;
  detail?: string;
  component?: Component;
  missing?: MissingProvider;
  isAbsent?: boolean;
  /** The box is drawn for context, and is not at fault. */
  isPlain?: boolean;
}

export interface Arrow {
  from: BoxKey;
  to: BoxKey;
  lines: string[];
  site?: Site;
  injection?: Injection;
  isPlain?: boolean;
}

/** `cycle` is drawn unless the finding has a picture of its own. */
export function figureOf(finding: Finding, cycle: Edge[]): Figure {
  const details = innermost(finding.details);
  switch (details.kind) {
    case "duplicate-provider":
      return instances(details);
    case "request-scope-spread":
      return spreadingScope(details);
    case "scope-refused":
      return heldTooLong([details.edge], "request-scoped");
    case "kept-too-long":
      return heldTooLong(details.chain, "one for each child container");
    case "missing-provider":
      return absentProvider(finding, details.missing);
    case "uninjected-parameter":
      return emptyParameter(finding, details);
    case "injection-context":
      return chainOfCalls(details);
    default:
      return { boxes: cycle.flatMap(({ from, to }) => [boxOf(from), boxOf(to)]), arrows: cycle.map(arrowOf) };
  }
}

function innermost(details: Details): Details {
  return "fault" in details ? innermost(details.fault.details) : details;
}

export function boxOf(component: Component): FigureBox {
  const { name, kind, module, wrapper } = component;
  return { key: component, component, name, detail: kind === "module" ? "module" : (wrapper?.name ?? module) };
}

/** An injection that leads to no component is itself the key of the box that it points to. */
export function arrowOf(injection: Injection): Arrow {
  const { from, to, via, deferral, site } = injection;
  return { from, to: to ?? injection, lines: deferral ? [via, deferral.name] : [via], site, injection };
}

function absentProvider({ path: [step] }: Finding, missing: MissingProvider): Figure {
  const { asker, token, problem, injection, site } = missing;
  const from = asker ? boxOf(asker) : { key: step!, name: step!.from.split("/").at(-1)!, detail: "file" };
  return {
    boxes: [from, { key: missing, missing, name: token, detail: PROBLEMS[problem], isAbsent: true }],
    arrows: [{ from: from.key, to: missing, lines: [step!.via], site, injection }],
  };
}

function emptyParameter({ path: [step] }: Finding, { parameter }: DetailsOf<"uninjected-parameter">): Figure {
  const { component, name, gets, site } = parameter;
  const got =
    gets === undefined ? { name: "undefined", isAbsent: true } : { name: gets, detail: "another parameter's" };
  return {
    boxes: [boxOf(component), { key: parameter, ...got }],
    arrows: [{ from: component, to: parameter, lines: [step!.via, name], site }],
    caption: `The arrow leads to what ${quote(name)} really gets.`,
  };
}

function chainOfCalls({ call: { calls, place } }: DetailsOf<"injection-context">): Figure {
  const callees = calls.map((call) => ({
    key: call,
    name: call.name,
    detail: call === calls.at(-1) ? "needs an injection context" : undefined,
  }));
  return {
    boxes: [{ key: place, name: calls[0]!.caller, detail: "has no injection context there" }, ...callees],
    arrows: calls.map((call, index) => ({
      from: calls[index - 1] ?? place,
      to: call,
      lines: ["calls"],
      site: call.site,
    })),
  };
}

function spreadingScope({ component, chain }: DetailsOf<"request-scope-spread">): Figure {
  const scoped = (each: Component): FigureBox => ({
    ...boxOf(each),
    detail: each.scopedBy ? "becomes request-scoped" : "declared request-scoped",
  });
  const targets = chain.map((link): FigureBox =>
    link.to ? scoped(link.to) : { key: link, name: link.token, detail: "the request itself" },
  );
  const source = targets.at(-1);
  return {
    boxes: [scoped(component), ...targets],
    arrows: chain.map(arrowOf),
    caption:
      source && `The request scope spreads against the arrows, from ${quote(source.name)} to ${quote(component.name)}.`,
  };
}

function heldTooLong(chain: Edge[], lifetime: string): Figure {
  const [holder, kept] = [chain[0]!.from, chain.at(-1)!.to];
  const targets = chain.map(({ to }) => ({
    ...boxOf(to),
    detail: to === kept ? lifetime : "lives as long as its holder",
  }));
  return {
    boxes: [{ ...boxOf(holder), detail: "singleton" }, ...targets],
    arrows: chain.map(arrowOf),
    caption: `${quote(holder.name)} lives longer than the ${quote(kept.name)} that it needs.`,
  };
}

/** Each instance of a duplicate, with whoever holds it. */
function instances({ duplicate, harm, blamed }: DetailsOf<"duplicate-provider">): Figure {
  const { name, listings, cause } = duplicate;
  const parties = partiesOf(harm);
  const foremost = new Set([...parties.map(({ listing }) => listing), blamed, ...listings]);
  const drawn = new Set([...foremost].slice(0, MOST_INSTANCES));
  const figure: Figure = { boxes: [], arrows: [] };
  for (const [index, listing] of listings.entries()) {
    if (!drawn.has(listing)) continue;
    const { component, home } = listing;
    // The instances of a class without a scope all have one component.
    const key = component && cause !== "unscoped" ? component : listing;
    figure.boxes.push({
      key,
      component,
      name,
      detail:
        cause === "unscoped"
          ? `instance ${index + 1}`
          : `instance ${index + 1}, ${cause === "second-token" ? "as" : "of"} ${home}`,
    });
    addHolders(figure, key, listing, parties);
  }
  const which = drawn.size < listings.length ? `${drawn.size} of the ${listings.length}` : `The ${listings.length}`;
  const holders = figure.arrows.length > 0 ? ", and the holders of each" : "";
  return { ...figure, caption: `${which} instances of ${quote(name)}${holders}.` };
}

type ActingParty = InstanceUser & { action: string };

/** The holders whose uses do the harm. */
function partiesOf(harm: DuplicateHarm | undefined): ActingParty[] {
  if (!harm || harm.kind === "duty") return [];
  if (harm.kind === "no-options") return [{ ...harm.user, action: "needs the options" }];
  const [writes, reads] = harm.kind === "split-counter" ? ["counts", "counts"] : ["writes", "reads"];
  return [
    { ...harm.writer, action: `${writes} ${harm.field}` },
    { ...harm.reader, action: `${reads} ${harm.field}` },
  ];
}

function addHolders({ boxes, arrows }: Figure, instance: BoxKey, listing: Listing, parties: ActingParty[]): void {
  const own = parties.filter((party) => party.listing === listing);
  const holders = [...new Set([...own.map(({ holder }) => holder), ...listing.holders])];
  // A box that counts the rest takes as much room as a single holder.
  const rest = holders.length > MOST_HOLDERS + 1 ? holders.splice(MOST_HOLDERS) : [];
  for (const holder of holders) {
    const action = own.find((party) => party.holder === holder)?.action;
    const arrow = arrowOf(holder.injection);
    const lines = action ? [...arrow.lines, action] : arrow.lines;
    boxes.push({ ...boxOf(holder.injection.from), isPlain: !action });
    arrows.push({ ...arrow, to: instance, lines, isPlain: !action });
  }
  if (rest.length === 0) return;
  boxes.push({ key: rest, name: plural(rest.length, "more holder"), isPlain: true });
  arrows.push({ from: rest, to: instance, lines: [], isPlain: true });
}
