// All that a container sees of the interpreter.
export { composedDecorator } from "./evaluate/decorators.js";
export * from "./files/erasure.js";
export * from "./files/names.js";
export * from "./files/source-file.js";
export * from "./load/installed-code.js";
export * from "./program.js";
export * from "./values/choices.js";
export * from "./values/classes.js";
export * from "./values/comparison.js";
export * from "./values/early-read.js";
export * from "./values/identity.js";
export * from "./values/loaded-file.js";
export * from "./values/modelled-api.js";
export * from "./values/scope.js";
export * from "./values/undefined-argument.js";
export * from "./values/value.js";
