import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readFiles } from "./files.js";

const withoutCode = (page) => page.replace(/^```[^]*?^```/gm, "");

/** The anchors that GitHub and editors give to a page's headings. */
function anchorsOf(page) {
  const headings = [...withoutCode(page).matchAll(/^#+ (.+)$/gm)].map(([, text]) => text.toLowerCase());
  return headings.map((text) => text.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

/** The targets of inline links, of images, and of the definitions that reference links use. */
function targetsIn(page) {
  const prose = withoutCode(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)\)|^\[[^\]]+\]: (\S+)$/gm)].map(([, inline, defined]) => inline ?? defined);
}

/** The relative links of the Markdown files in a folder, and those of them that lead to no file or no heading. */
export function linksIn(folder) {
  const pages = Object.entries(readFiles(folder)).filter(([path]) => path.endsWith(".md"));
  const all = pages.flatMap(([page, text]) =>
    targetsIn(text).flatMap((target) => (/^\w+:/.test(target) ? [] : [{ page, target }])),
  );
  const dead = all.filter(({ page, target }) => {
    const [path, anchor] = target.split("#");
    const file = join(folder, path ? join(dirname(page), path) : page);
    return !existsSync(file) || (anchor && !anchorsOf(readFileSync(file, "utf8")).includes(anchor));
  });
  return { count: all.length, dead: dead.map(({ page, target }) => `${page}: ${target}`) };
}
