import { readdirSync, readFileSync } from "node:fs";

/** The licences of the packages that went into a bundle, as comments. It takes esbuild's metafile. */
export function licencesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const comments = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = readFileSync(`${folder}/${file}`, "utf8").trim();
    return `/*! ${folder.split("node_modules/").at(-1)}\n\n${text}\n*/\n`;
  });
  return comments.join("");
}
