import type { PackageAdvice } from "../../containers/kit/packages/advice.js";
import { quote } from "../../base/phrases.js";
import type { Change } from "../../edit/change.js";
import type { NewImport } from "../../edit/text/import-edits.js";
import { insertion } from "../../edit/text/text-edits.js";
import { isSameTarget } from "../../edit/names/borrow.js";
import { injectionAt, type EditPoint } from "../../edit/edit-point.js";

const ALIAS_NAMES = ["Ref", "TypeRef", "DeferredType"];

/** Wraps an injection's type in an alias of itself, for which `emitDecoratorMetadata` emits `Object` and reads nothing. */
export function hideAnnotation(
  editPoint: EditPoint,
  { typeWrapper, needsEmittedType }: PackageAdvice,
): Change | undefined {
  const { document } = editPoint;
  const injection = injectionAt(editPoint);
  const ofPackage = typeWrapper && wrapperIn(editPoint, typeWrapper);
  const existing = ofPackage?.local ?? identityAliasIn(editPoint);
  const alias = existing ?? ALIAS_NAMES.find((name) => !document.binds(name) && document.mentionsOf(name).length === 0);
  if (!injection?.type || !alias || needsEmittedType) return undefined;
  const { type } = injection;
  return {
    document,
    offset: type.getStart(),
    end: type.end,
    description: `annotate ${quote(injection.name)} as ${quote(`${alias}<${type.getText()}>`)}, which is not read on load`,
    edits: [insertion(type.getStart(), `${alias}<`), insertion(type.end, ">")],
    imports: ofPackage?.newImport ? [ofPackage.newImport] : [],
    declaration: existing
      ? undefined
      : [
          "/** Keeps a class out of decorator metadata, which would read it before its file has loaded. */",
          `type ${alias}<T> = T${document.semicolon}`,
        ],
  };
}

/** How the file can say a package's own alias, unless its name is taken. */
function wrapperIn(
  { document, sources }: EditPoint,
  { name, package: specifier }: NonNullable<PackageAdvice["typeWrapper"]>,
): { local: string; newImport?: NewImport } | undefined {
  const { file } = document;
  const wanted = { kind: "external", package: specifier, name } as const;
  const imported = [...file.imported.values()].find((each) => isSameTarget(sources.names.imported(file, each), wanted));
  if (imported) return { local: imported.local };
  return document.binds(name)
    ? undefined
    : { local: name, newImport: { local: name, imported: name, specifier, typeOnly: true } };
}

/** A `type X<T> = T` that the file has already. Decorated signatures may name only those imported with `import type`. */
function identityAliasIn({ document, sources }: EditPoint): string | undefined {
  const { file } = document;
  const imported = [...file.imported.values()].filter(({ typeOnly }) => typeOnly).map(({ local }) => local);
  return [...file.types.keys(), ...imported].find((local) => {
    const target = sources.names.resolve(file, [local]);
    const declaration = target?.kind === "declaration" ? target.file.types.get(target.name) : undefined;
    if (declaration?.kind !== "alias" || declaration.typeParameters?.length !== 1) return false;
    const [type] = declaration.types ?? [];
    return type?.kind === "type-reference" && type.name.join(".") === declaration.typeParameters[0];
  });
}
