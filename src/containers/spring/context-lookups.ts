import { siteIn, type Site } from "../../base/site.js";
import type { Expression } from "../../facts/syntax.js";
import { walk } from "../../facts/walk.js";
import { prototypeOf, type NativeFunction, type Program } from "../../interpreter/index.js";

/** Where some code itself calls a `getBean`, leaving out what may run later. */
export function getBeanCallsIn(root: Expression, file: string): Site[] {
  const sites: Site[] = [];
  walk(root, file, (node) => {
    if (node.kind === "function") return node === root && !node.async;
    const callee = node.kind === "call" ? node.callee : undefined;
    if (
      (callee?.kind === "member" && callee.key === "getBean") ||
      (callee?.kind === "name" && callee.name === "getBean")
    )
      sites.push(siteIn(file, callee.at));
    return node.kind !== "class";
  });
  return sites;
}

/** From now on, each `getBean` of one of the user's classes or of a package is the given function, and is not entered. */
export function replaceGetBean(program: Program, getBean: NativeFunction): void {
  for (const owner of program.classes) {
    for (const { name, role, static: isStatic } of owner.syntax.members) {
      if (name === "getBean" && role === "method")
        (isStatic ? owner : prototypeOf(owner)).properties.set(name, { value: getBean, site: owner.site });
    }
  }
  program.model({
    // Any package may hold the context.
    isContainerApi: (value) => value.package !== "",
    intrinsics: (callee) => (/(?:^|\.)getBean$/.test(callee.name) ? getBean : undefined),
  });
}
