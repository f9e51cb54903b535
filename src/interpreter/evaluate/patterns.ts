import { LIMITS } from "../../base/limits.js";
import { mapOptions } from "../values/choices.js";
import { is, NOT_KNOWN, unknown, type Value } from "../values/value.js";

/** Matching takes little time if no group repeats, few parts do, and the text is short. */
function isQuick(source: string, text: string): boolean {
  const operators = source.replace(/\\.|\[(?:\\.|[^\]])*\]|\(\?[:=!<]/g, (part) => (part[0] === "(" ? "(" : "_"));
  const repeats = operators.match(/[*+{]/g)?.length ?? 0;
  const forks = operators.match(/[?|]/g)?.length ?? 0;
  return !/\)[*+{]/.test(operators) && repeats <= 2 && forks <= 6 && text.length <= LIMITS.matchedText.most;
}

/** The regular expression that a value is, if its text is known and it can be matched against `text` quickly. */
export function patternOf(value: Value, text: string): RegExp | undefined {
  if (!is(value, "external") || value.package !== "" || value.name !== "RegExp()") return undefined;
  const [source, flags = ""] = (value.args ?? []).map((each) => each.value);
  if (typeof source !== "string" || typeof flags !== "string" || !isQuick(source, text)) return undefined;
  try {
    return new RegExp(source, flags);
  } catch {
    // The application would throw here too.
    return undefined;
  }
}

/** `pattern.test(text)`. A pattern that remembers where it stopped gives no known answer. */
export function testPattern(value: Value, texts: Value): Value {
  return mapOptions(texts, (text) => {
    const pattern = typeof text === "string" ? patternOf(value, text) : undefined;
    return pattern && !pattern.global && !pattern.sticky ? pattern.test(text as string) : unknown(NOT_KNOWN);
  });
}
