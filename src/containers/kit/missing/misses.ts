import type { Caveat } from "../../../base/caveat.js";
import { is, isCompound, nameOf, NO_CLASS, whyUnknown, type Program, type Value } from "../../../interpreter/index.js";
import { weigh, type Doubt } from "../../../wiring/doubt.js";
import type { MissingProvider, Unresolved, Wiring } from "../../../wiring/model.js";
import { missingCause } from "./phrases.js";
import { standInDoubts } from "./stand-ins.js";

/** Why a provider is missing, and what to do about that. */
export type Diagnosis = Pick<MissingProvider, "cause" | "repair" | "classRepair" | "suggestion">;

/** A request that found no provider, or several, among those that were read. */
export interface Miss extends Pick<MissingProvider, "asker" | "injection" | "site"> {
  token: Value;
  /** The name to report, if it is not the token's. */
  name?: string;
  problem?: MissingProvider["problem"];
  /** The doubts in the asker's sight, and the assumptions under which the request is made. */
  doubts: (Doubt | undefined)[];
  /** Set if only code that start-up does not run leads to the request. */
  mayNotBeAsked?: boolean;
  /** Left out if the token could not be followed, or if nothing was seen to make the request. */
  account?: Account;
}

/** A container's account of a miss. Its functions may be costly, and are called only where the verdict needs them. */
export interface Account extends Pick<MissingProvider, "when" | "consequence"> {
  /** Whether the token's usual source is known and absent, as it is by default. */
  isEvident?: () => boolean;
  diagnose: () => Diagnosis;
}

/** Turns each miss into a finding or into a counted entry, and notes the outcome on its injection. */
export function weighMisses(program: Program, misses: Miss[]): Pick<Wiring, "missingProviders" | "unresolved"> {
  const missingProviders: MissingProvider[] = [];
  const unresolved: Unresolved[] = [];
  const standInsFor = misses.length > 0 ? standInDoubts(program) : () => [];
  for (const miss of misses) {
    const { asker, injection, site, token, name = nameOf(token), problem = "missing", account } = miss;
    const fault = { token, isFatal: account?.when === "start", isEvident: account?.isEvident };
    const { verdict, doubts } = weigh(fault, [...miss.doubts, ...standInsFor(site)]);
    let reason: Caveat;
    if (account && verdict !== "unresolved") {
      const { when, consequence } = account;
      const diagnosis = account.diagnose();
      missingProviders.push({ problem, asker, injection, site, token: name, when, consequence, doubts, ...diagnosis });
      reason = diagnosis.cause;
    } else {
      unresolved.push({ site, reason: whyUnresolved(miss), doubts, mayNotBeAsked: miss.mayNotBeAsked });
      reason = isFollowed(token)
        ? missingCause("not-found", undefined, { token: name })
        : missingCause("not-followed", undefined, { why: whyUnknown(token) });
    }
    if (injection) injection.leaf = { reason, doubts };
  }
  return { missingProviders, unresolved };
}

/** Whether a value is known well enough to be looked up as a token. */
export function isFollowed(token: Value): boolean {
  return isCompound(token) ? !is(token, "unknown") : typeof token === "string";
}

function whyUnresolved({ asker, injection, token, name, problem = "missing" }: Miss): string {
  const owner = asker && `\`${injection?.member ? `${asker.name}.${injection.member}` : asker.name}\``;
  const subject = `The token of ${owner ?? "this request"}`;
  if (token === NO_CLASS) return `${subject} is missing: it names none, and its type is no class`;
  const who = asker ? `\`${asker.name}\`` : "This code";
  if (!isFollowed(token))
    return `${name ? `${who} asks for \`${name}\`, which` : subject} could not be followed: ${whyUnknown(token)}`;
  name ??= nameOf(token);
  if (problem === "ambiguous") return `${who} asks for \`${name}\`, and more than one provider matches`;
  return `${who} ${problem === "missing" ? "asks for" : "exports"} \`${name}\`, and no provider of it was found`;
}
