import { decoratorsOf, ts } from "../../facts/compiler.js";
import type { Target } from "../../interpreter/files/names.js";
import type { NewImport } from "../text/import-edits.js";
import { calleeOf, type EditPoint } from "../edit-point.js";
import { specifierFor } from "./specifier.js";

/** How a file can say one of the container's names. */
interface ApiName {
  local: string;
  newImport?: NewImport;
}

/** Finds or imports a name of the container's API. Undefined if the name is taken, or no import for it is known. */
export function findApiName(editPoint: EditPoint, name: string): ApiName | undefined {
  const { document, sources, container } = editPoint;
  const { file } = document;
  const isOwn = container.packages.length === 0;
  const isIt = (target: Target): boolean =>
    target.kind === "external" && container.packages.includes(target.package) && target.name === name;
  const imported = [...file.imported.values()].find(
    (each) => !each.typeOnly && (isOwn ? each.imported === name : isIt(sources.names.imported(file, each))),
  );
  if (imported) return { local: imported.local };
  if (document.binds(name)) return isOwn && file.values.has(name) ? { local: name } : undefined;
  // A fork of the container resolves to the container's package, under a specifier of its own.
  const isOfContainer = (index: number): boolean => {
    const resolution = file.resolve(index);
    return "package" in resolution && container.packages.includes(resolution.package);
  };
  const decorators = decoratorsAround(editPoint);
  if (isOwn && decorators.every(([first = ""]) => !document.binds(first))) return { local: name };
  for (const [first = "", second] of decorators) {
    const beside = file.imported.get(first);
    if (!beside) continue;
    const from = sources.importedBy(file, beside.index);
    const specifier = file.specifier(beside.index);
    const target = from && sources.names.exported(from, name);
    const hasIt = isOwn
      ? target?.kind === "declaration" ||
        isImportedElsewhere(editPoint, name, specifier) ||
        file.resolve(beside.index).kind === "missing"
      : isOfContainer(beside.index) || (!!target && isIt(target));
    if (hasIt && second && beside.imported === "*") return { local: `${first}.${name}` };
    if (hasIt) return importing(name, specifier);
  }
  const known = file.facts.imports.find((_, index) => isOfContainer(index))?.specifier;
  return importing(name, known ?? container.packages[0] ?? declaringSpecifier(editPoint, name));
}

function importing(name: string, specifier: string | undefined): ApiName | undefined {
  return specifier === undefined ? undefined : { local: name, newImport: { local: name, imported: name, specifier } };
}

/** The decorators at the place and on its class. The new name most likely lives where they do. */
function decoratorsAround({ document, offset }: EditPoint): string[][] {
  return document
    .nodesAt(offset)
    .filter((node) => !ts.isSourceFile(node))
    .flatMap(decoratorsOf)
    .flatMap(({ expression }) => {
      const name = calleeOf(expression);
      return name ? [name] : [];
    });
}

/** A package's exports are not read, so only another file's import shows that the package has the name. */
function isImportedElsewhere({ files }: EditPoint, name: string, from: string): boolean {
  return (
    !from.startsWith(".") &&
    files.some(({ facts }) =>
      facts.imports.some(
        ({ specifier, names }) => specifier === from && names.some(({ imported }) => imported === name),
      ),
    )
  );
}

function declaringSpecifier({ document: { file }, sources, files }: EditPoint, name: string): string | undefined {
  const [declaring, ...others] = files.filter((each) => each.exported.has(name) && each.values.has(name));
  const like = file.facts.imports.find(({ specifier }) => specifier.startsWith("."))?.specifier ?? ".";
  return declaring && others.length === 0 ? specifierFor(sources.project, file, declaring, like) : undefined;
}
