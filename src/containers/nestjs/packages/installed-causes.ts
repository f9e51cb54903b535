import { packageAt } from "../../../base/installed-paths.js";
import { is, nameOf } from "../../../interpreter/index.js";
import { packageDeclaring, type Diagnosis } from "../../kit/index.js";
import type { ModuleMap } from "../missing/module-map.js";
import { importedElsewhere } from "../missing/package-provider.js";
import type { NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";

/** Why a token is missing that an installed package declares or asks for. Undefined for any other token. */
export function ofInstalledPackage(map: ModuleMap, { provider, point, token }: Unanswered): Diagnosis | undefined {
  const { scan, listings } = map;
  const asker = provider.module;
  const holders = listings.withKey(scan.keyOf(token)).map(({ module }) => module);
  const holder = holders.find(({ isRead, exports }) => isRead && exports.has(scan.keyOf(token)));
  const keeper = holders.find(({ isRead }) => isRead);
  const words = { token: nameOf(token), module: asker.node.name };
  if (holder && scan.modulesProviding(token).length > 0) return undefined;
  if (holder)
    return importedElsewhere(map, asker, token, [holder]) ?? notInSight(asker, { ...words, holder: holder.node.name });
  if (keeper)
    return {
      cause: caveat("kept-by-package", undefined, { ...words, holder: keeper.node.name }),
      suggestion: `Provide \`${words.token}\` yourself, or inject something that \`${keeper.node.name}\` exports`,
    };
  if (holders.length > 0 || scan.modulesProviding(token).length > 0) return undefined;
  const isNamed = is(token, "external") && scan.program.installed.isRead(token);
  const from = isNamed ? token.package : (packageDeclaring(token) ?? packageAt(point.site.file));
  if (from === undefined) return undefined;
  return {
    cause: caveat("not-from-package", undefined, { ...words, package: from }),
    suggestion: `Import the module of \`${from}\` that provides \`${words.token}\`, with its options, or provide the token yourself`,
  };
}

function notInSight(asker: NestModule, words: Record<"token" | "module" | "holder", string>): Diagnosis {
  const { holder, module } = words;
  return {
    cause: caveat("package-not-imported", undefined, words),
    suggestion: asker.call
      ? `Make \`${holder}\` global, or add a module that exports it to the \`imports\` among the options of \`${module}\``
      : `Export \`${holder.replace(/\..*/, "")}\` from the module that imports it, and add that module to the \`imports\` of \`${module}\``,
  };
}
