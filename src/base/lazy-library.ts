import { createRequire } from "node:module";

/**
 * Gives the way to a library that is loaded on first use. Most runs need few of them, and each takes 10 ms or more.
 * Node before 20.19 cannot require an ES module, so such a library is named by its file in `./es-libraries/`, which the
 * build turns into a CommonJS copy of the library.
 */
export function lazyLibrary<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= createRequire(import.meta.url)(name) as Library);
}
