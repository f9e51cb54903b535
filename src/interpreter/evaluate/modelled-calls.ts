import type { InterpreterState } from "./state.js";
import type { Entry, ExternalValue, NativeFunction } from "../values/value.js";

/** The container's model of a package's function or, with `args`, of a global, if it has one. */
export function modelOf(state: InterpreterState, callee: ExternalValue, args?: Entry[]): NativeFunction | undefined {
  const modelled = lookUp(state, callee, args);
  // A later program has a container of its own, which must hear of such a call.
  if (modelled && !modelled.isStateless) state.stopRecording();
  // The model of a global may depend on the arguments.
  const question = callee.package === "" ? (args ?? callee) : callee;
  if (state.recording && !state.recording.hasAsked(question))
    state.recording.noteApiAnswer(question, probeOf(callee, args), modelled?.isStateless ?? "none");
  return modelled;
}

function lookUp({ api }: InterpreterState, callee: ExternalValue, args?: Entry[]): NativeFunction | undefined {
  return args && callee.package === "" ? api.globals?.(callee.name, args) : api.intrinsics?.(callee);
}

function probeOf(callee: ExternalValue, args?: Entry[]): (state: InterpreterState) => unknown {
  return (state) => {
    const modelled = lookUp(state, callee, args);
    return modelled ? modelled.isStateless : "none";
  };
}
