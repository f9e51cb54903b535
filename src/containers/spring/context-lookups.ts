import type { Expression } from "../../facts/syntax.js";
import { walk } from "../../facts/walk.js";
import { prototypeOf } from "../../interpreter/evaluate/classes.js";
import { probe, type MemberUse } from "../../creation/probes.js";
import type { Program } from "../../interpreter/program.js";
import { native } from "../../interpreter/values/value.js";
import { call } from "../../interpreter/evaluate/calls.js";
import { siteIn, type Site } from "../../base/site.js";

/** From now on, each `getBean` of one of the user's classes or of a package is added to the list, and is not entered. */
export function watchGetBean(program: Program): MemberUse[] {
  const { state } = program;
  const uses: MemberUse[] = [];
  const context = probe(state, uses);
  const getBean = native(({ entries, site }) => call(state, program.member(context, "getBean", site), entries, site));
  for (const owner of program.classes) {
    for (const { name, role, static: isStatic } of owner.syntax.members) {
      if (name === "getBean" && role === "method")
        (isStatic ? owner : prototypeOf(owner)).properties.set(name, { value: getBean, site: owner.site });
    }
  }
  const { intrinsics } = state;
  state.intrinsics = (callee) => (/(?:^|\.)getBean$/.test(callee.name) ? getBean : intrinsics(callee));
  return uses;
}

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
