import fc from "fast-check";
import ignore from "ignore";
import { expect, test } from "vitest";
import { ignoreFileIn, isIgnored } from "../src/workspace/git/git-ignore.js";

const joined = (pieces, separator, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((all) => all.join(separator));
const pattern = joined(["a", "gen", ".ts", "é", "*", "**", "?", "/", "!", "#", "[a-c]", "\\!", " ", "-"], "", 4);
const path = joined(["a", "b", "gen", "a.ts", "gen-a.ts", "é", "!a", "a b"], "/", 3);

test("the quick test before the rules never hides a path that they ignore", () => {
  let ignored = 0;
  const property = fc.property(fc.array(pattern, { maxLength: 3 }), path, fc.boolean(), (lines, inner, isFolder) => {
    const text = lines.join("\n");
    const workspace = { list: () => new Map([[".gitignore", { kind: "file" }]]), readText: () => text };
    const expected = ignore({ ignorecase: false })
      .add(text)
      .ignores(isFolder ? `${inner}/` : inner);
    expect(isIgnored(ignoreFileIn(workspace, "/root"), `/root/${inner}`, isFolder)).toBe(expected);
    ignored += Number(expected);
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
  expect(ignored).toBeGreaterThan(100);
});
