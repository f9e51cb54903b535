import { compareText, siteKey, type Site } from "../base/site.js";
import type { Finding } from "./finding.js";

/**
 * A fault is a rule and the links that break it. It is plain data, so it can be compared with a fault from another
 * analysis, and keeps no application in memory.
 */
export interface Fault {
  rule: Finding["rule"];
  links: Link[];
}

/** One class, module or file that injects, reads or lacks a name. */
interface Link {
  /** The file and module of `from`, which tell two classes of one name apart. */
  home: string;
  from: string;
  to: string;
  site: Site;
}

export function faultOf(finding: Finding): Fault {
  return { rule: finding.rule, links: linksOf(finding) };
}

function linksOf({ evidence: { missing, tokens, cycles, edges }, parts, site }: Finding): Link[] {
  if (missing) {
    const { asker, token } = missing;
    return [{ home: `${site.file}#${asker?.module}`, from: asker?.name ?? "", to: token, site }];
  }
  if (tokens) return tokens.map(({ owner, name, site }) => ({ home: site.file, from: owner, to: name, site }));
  if (cycles.length === 0) return parts.map((part) => ({ home: site.file, from: part, to: "", site }));
  return edges.map(({ from, to, site }) => ({ home: from.site.file, from: from.name, to: to.name, site }));
}

/** The links in terms that survive an edit, which moves lines. */
export function linkNames({ links }: Fault): string[] {
  return links.map(({ home, from, to }) => `${home}#${from} -> ${to}`);
}

/** Equal for two faults of one rule with the very same links. */
export function faultKey(fault: Fault): string {
  return [fault.rule, ...new Set(linkNames(fault).sort(compareText))].join("\0");
}

/**
 * Gives the test of whether a fault has a link in common with one of `faults`, in either direction. In another variant
 * of an application, one mistake may break another rule, be met from the other side of its ring, or join other mistakes.
 */
export function sharesLinkWith(faults: Fault[]): (fault: Fault) => boolean {
  const marksOf = ({ links }: Fault): string[] =>
    links.flatMap(({ from, to, site }) => [siteKey(site), [from, to].sort(compareText).join("\0")]);
  const marks = new Set(faults.flatMap(marksOf));
  return (fault) => marksOf(fault).some((mark) => marks.has(mark));
}

/** The parts of a finding's fingerprint, with their places. Findings that have the same key are shown once. */
export function occurrenceKey({ rule, parts, site, test, evidence: { edges, read } }: Finding): string {
  const places = edges.length > 0 && !read && !test ? edges.map((edge) => edge.site) : [site];
  return [rule, ...parts, ...new Set(places.map(siteKey).sort(compareText))].join("\0");
}

/** Equal for one fault in several containers: a dependency that they all lack, or a cycle that they all have. */
export function originOf(finding: Finding): string {
  if (finding.test) return finding.test.origin;
  const { missing } = finding.evidence;
  return missing ? [finding.rule, missing.token, siteKey(missing.site)].join("\0") : faultKey(faultOf(finding));
}

/** `sharesLinkWith`, for findings. */
export function isAmong(findings: Finding[]): (finding: Finding) => boolean {
  const isShared = sharesLinkWith(findings.map(faultOf));
  return (finding) => isShared(faultOf(finding));
}
