import { join } from "node:path";
import { siteIn, type Site } from "../../../base/site.js";
import type { Program } from "../../../interpreter/index.js";
import { likely, type Doubt } from "../../../wiring/doubt.js";
import { isInside } from "../../../workspace/workspace.js";
import { doubtAt } from "./phrases.js";

/**
 * The doubts about a request at a site, from the workspace's members that stand in for a published release. That release
 * may provide more than the member does, and may not make the member's own requests at all.
 */
export function standInDoubts(program: Program): (site: Site) => Doubt[] {
  const files = program.files.map(({ source }) => source);
  const standIns = files[0] ? program.sources.project.packages.standIns(files[0].directory) : [];
  const loaded = standIns.filter(({ member }) => files.some(({ path }) => isInside(member.directory, path)));
  return ({ file }) =>
    loaded.map(({ name, member, holder }) => {
      const doubt = doubtAt("other-release", siteIn(join(holder.directory, "package.json")), { package: name });
      return isInside(member.directory, file) ? likely(doubt) : doubt;
    });
}
