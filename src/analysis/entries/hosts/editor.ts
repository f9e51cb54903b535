import { join } from "node:path";
import { isNamedLikeEntry, stemOf } from "../../../base/entry-names.js";
import type { SourceFile } from "../../../interpreter/files/source-file.js";
import { objectAt, stringsIn } from "../../../workspace/json.js";
import type { Package } from "../../../workspace/manifests/packages.js";
import { callExport } from "../exported-start.js";
import { loadKnownEntry, type Session } from "../session.js";
import type { LoadedVariant, VariantLoader } from "../../variants/variant.js";
import { packagesInScope, sourceOf } from "./manifests.js";

/** The editors that load an extension's main file and call its `activate`, as `engines` names them. */
const EDITORS = ["vscode", "coc", "atom", "pulsar"];

export function* startEditorExtensions(loader: VariantLoader): Generator<LoadedVariant> {
  for (const holder of packagesInScope(loader).filter(isExtension)) {
    for (const file of mainFiles(loader, holder)) {
      const session = loader.tryEntry({ file, start: activate }, "an editor activates it");
      if (session.reader.hasStarted()) yield session;
    }
  }
}

function activate(session: Session): void {
  loadKnownEntry(session);
  callExport(session, "activate");
}

function isExtension({ manifest }: Package): boolean {
  return "activationEvents" in manifest || EDITORS.some((editor) => editor in objectAt(manifest, "engines"));
}

/** Where a bundler or a loader stands between the manifest and the source, the source is known by its usual name. */
function mainFiles({ sources, scope, imports, container }: VariantLoader, holder: Package): SourceFile[] {
  const users = imports.files.filter((file) => imports.uses(file, container));
  const starts = imports
    .above(users)
    .filter((file) => scope.inScope.has(file.path) && sources.project.packages.above(file.directory)[0] === holder)
    .filter((file) => sources.names.allExported(file).includes("activate"));
  const declared = stringsIn([holder.manifest.main, holder.manifest.browser]).map((path) =>
    sourceOf(sources, holder, path),
  );
  const found = starts.filter((file) => declared.includes(file));
  if (declared.length > 0 && declared.every((file) => file && found.includes(file))) return found;
  const usual = starts.filter((file) => hasUsualName(file, holder));
  // `extension.node.ts` and `extension.web.ts` may both pass on the `activate` of a common file.
  const outermost = usual.filter((file) => !imports.importersOf(file).some((other) => usual.includes(other)));
  return [...new Set([...found, ...outermost])];
}

function hasUsualName({ path, directory }: SourceFile, holder: Package): boolean {
  const isAtTop = directory === holder.directory || directory === join(holder.directory, "src");
  return isAtTop ? isNamedLikeEntry(path) : stemOf(path) === "extension";
}
