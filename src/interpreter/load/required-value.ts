import { commonJsLocal, DEFAULT_EXPORT } from "../../facts/file-facts.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { LoadedFile } from "../values/loaded-file.js";
import { is, type Value } from "../values/value.js";
import { declaredValue, readExport } from "./read-import.js";

/** What `require()` or `await import()` gives for a file that has begun to load. */
export function requiredValue(state: InterpreterState, file: LoadedFile, kind: "import" | "require"): Value {
  const { source } = file;
  if (!source.facts.isCommonJs) {
    const isAssigned = kind === "require" && source.exported.has("export=");
    return (isAssigned ? declaredValue(state, file, DEFAULT_EXPORT)?.value : undefined) ?? file.namespace;
  }
  const value = declaredValue(state, file, commonJsLocal(kind === "require" ? "export=" : "*"))?.value;
  if (file.state === "loading" && is(value, "object")) {
    // In a cycle of `require()` calls, an export that is still to be set is read too early.
    value.onMissing ??= (key, site) => {
      const reader = state.loading.at(-1);
      const isEarly = file.state === "loading" && reader && reader !== file && key !== "default";
      return isEarly ? readExport(state, source, key, { reader, site }) : undefined;
    };
  }
  return value;
}
