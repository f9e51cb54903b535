// Judges a report against what the real container did. Each function says how they disagree, or nothing.

const isError = ({ severity }) => severity === "error";
const isFault = ({ severity, rule }) => severity !== "info" && rule !== "order-dependent";
const unless = (condition, complaint) => (condition ? undefined : complaint);

export function disagreement(report, expected) {
  if (!(report.summary.components > 0)) return "found no components";
  return (
    outcomeDisagreement(report.findings, expected) ??
    findingsDisagreement(report.findings, expected.findings) ??
    countDisagreement(report.summary, expected, "components") ??
    countDisagreement(report.summary, expected, "unresolved")
  );
}

export function outcomeDisagreement(findings, { outcome, kind, badOrders, involves = [], cycle, uncertain }) {
  const isInvolved = ({ components }) => components.some((name) => involves.includes(name));
  const relevant = involves.length ? findings.filter(isInvolved) : findings;
  const has = (rule) => relevant.some((finding) => finding.rule === rule);

  if (uncertain && outcome === "boots") return unless(!findings.some(isError), "it starts, but an error is reported");
  if (uncertain) {
    const warned = relevant.some(({ severity }) => severity !== "info");
    return unless(warned, "it goes wrong, but no error or warning names what is involved");
  }
  const rule = ["in-creation", "depends-on"].includes(kind) ? "fatal-cycle" : kind;
  if (kind && !has(rule)) return `no ${rule} finding`;
  if (outcome === "fails") {
    return unless(relevant.some(isError), "it fails to start, but no error names what is involved");
  }
  if (outcome === "broken") {
    return unless(relevant.some(isFault), "it starts with a bad injection, but no error or warning names it");
  }
  if (findings.some(isFault)) return `it starts, but ${findings.find(isFault).rule} is reported`;
  const orderDependent = has("order-dependent");
  if (badOrders > 0 && !orderDependent) return "another order fails, but there is no order-dependent finding";
  if (badOrders === 0 && orderDependent) return "every order starts, but order-dependent is reported";
  return unless(!cycle || orderDependent || has("resolvable-cycle"), "its cycle is not reported as resolvable");
}

const label = ({ severity, rule, components }) =>
  `${severity} ${rule}${components ? ` (${components.toSorted().join(", ")})` : ""}`;

/** The lists must match one to one, in any order. */
function findingsDisagreement(findings, expected) {
  if (!expected) return undefined;
  const left = [...findings];
  // Entries that name components choose first, so that a looser one cannot take their finding.
  for (const wanted of expected.toSorted((a, b) => !a.components - !b.components)) {
    const matches = (finding) =>
      label({ ...finding, components: wanted.components && finding.components }) === label(wanted);
    const index = left.findIndex(matches);
    if (index < 0) return `missing finding: ${label(wanted)}`;
    left.splice(index, 1);
  }
  return left.length ? `unexpected finding: ${label(left[0])}` : undefined;
}

function countDisagreement(summary, expected, key) {
  return unless(
    expected[key] === undefined || summary[key] === expected[key],
    `${summary[key]} ${key}, not ${expected[key]}`,
  );
}

/** What was expected and what was reported, to print beside a disagreement. */
export function evidence({ findings, unresolved = [] }, { about, outcome, observed }) {
  return [
    about,
    `real container: ${outcome}${observed ? `: ${observed}` : ""}`,
    ...findings.map((finding) => `reported: ${label(finding)}: ${finding.message}`),
    ...unresolved.map(({ file, line, reason }) => `unresolved: ${file}:${line}: ${reason}`),
  ]
    .filter(Boolean)
    .join("\n");
}
