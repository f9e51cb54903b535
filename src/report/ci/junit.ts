import { judgedLines } from "../judged.js";
import type { Report } from "../report.js";
import { extentOf } from "../summary.js";
import { printable } from "../terminal.js";
import { hasTooManyWarnings, reaches, type Thresholds } from "../verdict.js";
import { annotationsOf, type CiAnnotation } from "./annotations.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** JUnit XML: a test case for each finding, which fails if the finding fails the run. */
export function formatJunit(report: Report, thresholds: Thresholds): string {
  const annotations = annotationsOf(report, thresholds).filter(({ isCause }) => !isCause);
  const fails = ({ severity, finding }: CiAnnotation): boolean =>
    finding
      ? reaches(severity, thresholds) || (severity === "warning" && hasTooManyWarnings(report, thresholds))
      : severity === "error";
  const cases = annotations.map((each) => testCase(each, fails(each)));
  // Some CI tools take a report without test cases for a broken one.
  if (cases.length === 0)
    cases.push(
      `    <testcase ${attributes({ classname: "di-cycles", name: `nothing to report ${extentOf(report)}` })}/>`,
    );
  const totals = attributes({
    name: "di-cycles",
    tests: cases.length,
    failures: annotations.filter(fails).length,
    errors: 0,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...cases,
    `    <system-out>${judgedLines(report).map(escapeXml).join("\n")}</system-out>`,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

function testCase({ name, severity, file, line, column, message, details }: CiAnnotation, fails: boolean): string {
  const place = `${file}:${line}:${column}`;
  const body = [`${severity} at ${place}`, ...details].map(escapeXml).join("\n");
  const result = fails
    ? `<failure ${attributes({ type: name, message })}>${body}</failure>`
    : `<system-out>${body}</system-out>`;
  return `    <testcase ${attributes({ classname: file, name: `${name}: ${message}`, file, line })}>\n      ${result}\n    </testcase>`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escapeXml(String(value))}"`)
    .join(" ");
}

/** XML has no way to write control characters, lone surrogates, U+FFFE or U+FFFF. */
function escapeXml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}
