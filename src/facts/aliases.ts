import { FILE_START } from "../base/site.js";
import { isAlias } from "./compiler.js";
import { dottedName } from "./convert-type.js";
import type { Converter } from "./converter.js";
import type { FileFacts, ImportedName } from "./file-facts.js";
import { recordImportUses } from "./import-uses.js";

/** Links each top-level `import X = ns.X` to the name that it starts from, and drops those that the compiler erases. */
export function linkAliases(facts: FileFacts, text: Converter): void {
  const aliases = text.source.statements.filter(isAlias);
  if (aliases.length === 0) return;
  const names = aliases.map(({ name }): ImportedName => ({ local: name.text, use: "none" }));
  recordImportUses([{ specifier: "", form: "import", names, at: FILE_START }], text.scan(), text);
  const imports = facts.imports.filter(({ form }) => form === "import");
  const known = new Map([...imports.flatMap((each) => each.names), ...names].map((name) => [name.local, name]));
  // An alias may start from an earlier alias, so uses are passed on from the last to the first.
  for (const { name, moduleReference } of aliases.toReversed()) {
    const own = known.get(name.text)!;
    const [first = "", ...members] = dottedName(moduleReference) ?? [];
    const root = known.get(first);
    const statement = root?.imported === "*" ? imports.find((each) => each.names.includes(root)) : undefined;
    const isExported = facts.exports.some(({ local }) => local === own.local);
    if (statement && !statement.isRequire && members.length === 1) {
      // A member of another file's namespace is that file's export, whether it is a value or a type.
      statement.names.push({ ...own, imported: members[0] });
      facts.declarations = facts.declarations.filter((each) => each.name !== own.local);
      dropVariable(facts, own.local);
    } else if (own.use === "none" && !isExported) dropVariable(facts, own.local);
    else if (root) root.use = "value";
  }
}

/** An empty block takes the statement's place, since imports count the statements above them. */
function dropVariable(facts: FileFacts, name: string): void {
  facts.statements = facts.statements.map((statement) =>
    statement.kind === "declare" && statement.target === name ? { kind: "block", body: [] } : statement,
  );
}
