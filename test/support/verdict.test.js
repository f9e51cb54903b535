import { expect, test } from "vitest";
import { disagreement } from "./verdict.js";

const finding = (severity, rule, components = ["Orders", "Billing"]) => ({ severity, rule, components });
const fatal = finding("error", "fatal-cycle");
const raw = finding("warning", "raw-injection");
const order = finding("warning", "order-dependent");
const resolvable = finding("info", "resolvable-cycle");
const report = (findings, components = 2) => ({ summary: { components, unresolved: 0 }, findings });

test.each([
  // expected, findings that agree, findings that do not
  [{ outcome: "boots" }, [resolvable, order], [raw]],
  [{ outcome: "boots", cycle: true }, [resolvable], []],
  [{ outcome: "boots", cycle: true, badOrders: 1 }, [order], [resolvable]],
  [{ outcome: "boots", badOrders: 0 }, [], [order]],
  [{ outcome: "boots", uncertain: true }, [raw], [fatal]],
  [{ outcome: "broken" }, [raw], [order]],
  [{ outcome: "fails" }, [fatal], [raw]],
  [{ outcome: "fails", uncertain: true }, [order], [resolvable]],
  [{ outcome: "fails", involves: ["Orders"] }, [fatal], [finding("error", "fatal-cycle", ["Mailer"])]],
  [{ outcome: "fails", kind: "in-creation" }, [fatal], [finding("error", "raw-injection")]],
  [{ outcome: "fails", kind: "missing-provider" }, [finding("error", "missing-provider")], [fatal]],
  [{ outcome: "broken", kind: "raw-injection" }, [raw], [fatal]],
  [{ outcome: "fails", findings: [{ rule: "fatal-cycle", severity: "error" }] }, [fatal], [fatal, fatal]],
  [
    { outcome: "fails", findings: [finding("error", "fatal-cycle", ["Billing", "Orders"])] },
    [fatal],
    [finding("error", "fatal-cycle", ["Orders"])],
  ],
])("tells right findings from wrong ones for %j", (expected, right, wrong) => {
  expect(disagreement(report(right), expected)).toBeUndefined();
  expect(disagreement(report(wrong), expected)).toBeTypeOf("string");
});

test("a report of nothing never agrees", () => {
  expect(disagreement(report([], 0), { outcome: "boots" })).toBe("found no components");
});

test("counts must match where they are given", () => {
  expect(disagreement(report([]), { outcome: "boots", components: 2, unresolved: 0 })).toBeUndefined();
  expect(disagreement(report([]), { outcome: "boots", components: 3 })).toBe("2 components, not 3");
  expect(disagreement(report([]), { outcome: "boots", unresolved: 1 })).toBe("0 unresolved, not 1");
});
