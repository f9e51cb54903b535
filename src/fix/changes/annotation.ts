import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Change } from "../change.js";
import { insertion } from "../text-edits.js";
import { pointAt, type EditPoint } from "./edit-point.js";

const ALIAS_NAMES = ["Ref", "TypeRef", "DeferredType"];

/** Wraps an injection's type in an alias of itself, for which `emitDecoratorMetadata` emits `Object` and reads nothing. */
export function hideAnnotation(place: EditPoint): Change | undefined {
  const { document } = place;
  const point = pointAt(place);
  const existing = identityAliasIn(place);
  const alias = existing ?? ALIAS_NAMES.find((name) => !document.binds(name) && document.mentionsOf(name).length === 0);
  if (!point?.type || !alias) return undefined;
  const { type } = point;
  return {
    document,
    offset: document.startOf(type),
    description: `annotate ${point.name} as ${alias}<${document.textOf(type)}>, which is not read on load`,
    edits: [insertion(document.startOf(type), `${alias}<`), insertion(type.end, ">")],
    declaration: existing
      ? undefined
      : [
          "/** Keeps a class out of decorator metadata, which would read it before its file has loaded. */",
          `type ${alias}<T> = T${document.semicolon}`,
        ],
  };
}

/** A `type X<T> = T` that the file has already. Decorated signatures may name only those imported with `import type`. */
function identityAliasIn({ document, sources }: EditPoint): string | undefined {
  const { file } = document;
  const imported = [...file.imported.values()].filter(({ typeOnly }) => typeOnly).map(({ local }) => local);
  const textOf = (declaring: SourceFile): string =>
    declaring === file ? document.text : (sources.project.workspace.readText(declaring.path) ?? "");
  return [...file.types.keys(), ...imported].find((local) => {
    const target = sources.names.resolve(file, [local]);
    if (target?.kind !== "declaration" || target.file.types.get(target.name)?.kind !== "alias") return false;
    const aliases = textOf(target.file).matchAll(/\btype\s+(\w+)\s*<\s*(\w+)\s*>\s*=\s*\2\s*(?:;|$(?!\s*[|&[]))/gm);
    return [...aliases].some(([, name]) => name === target.name);
  });
}
