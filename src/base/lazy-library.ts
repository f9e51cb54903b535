import { createRequire } from "node:module";

/** Gives the way to a library that is loaded on first use. Most runs need few of them, and each takes 10 ms or more. */
export function lazyLibrary<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= createRequire(import.meta.url)(name) as Library);
}
