import type { Program } from "../../interpreter/program.js";
import { either } from "../../interpreter/values/choices.js";
import { decoratedBy } from "../../interpreter/values/classes.js";
import type { Constants, Intrinsics } from "../../interpreter/values/modelled-api.js";
import {
  external,
  is,
  native,
  objectOf,
  type Annotation,
  type ClassValue,
  type Entry,
  type NativeCall,
  type Value,
} from "../../interpreter/values/value.js";
import { configurableModuleBuilder } from "./configurable-module.js";
import { caveat } from "./phrases.js";

const STARTS = /^(?:@nestjs\/core#(?:NestFactory\.create\w*|repl)|nest-commander#CommandFactory\.\w+)$/;

export const NEST_CONSTANTS: Constants = {
  "@nestjs/common#MODULE_METADATA": (site) =>
    objectOf({ IMPORTS: "imports", PROVIDERS: "providers", CONTROLLERS: "controllers", EXPORTS: "exports" }, site),
};

/** The parts of NestJS's API that shape wiring. `onStart` is given the root module of each application. */
export function nestApi(program: Program, onStart: (root: Entry) => void): Intrinsics {
  const functions: Record<string, (call: NativeCall) => Value> = {
    "@nestjs/common#forwardRef": ({ args, site }) => objectOf({ forwardRef: args[0] }, site),
    "@nestjs/common#mixin": ({ args }) => args[0],
    "@nestjs/common#ConfigurableModuleBuilder": (call) => configurableModuleBuilder(program, call),
    "@nestjs/common#applyDecorators": ({ entries }) =>
      native(({ args, site }) => {
        const target = decoratedBy(args);
        for (const { value, assumption } of entries) {
          if (target) program.assuming(assumption, () => program.applyDecorator(value, target, site));
        }
        return undefined;
      }),
    "@nestjs/config#ConditionalModule.registerWhen": ({ args, site }) =>
      either([args[0], undefined], caveat("conditional-module", site)),
  };
  const start = native(({ entries: [root] }) => {
    if (root) onStart(root);
    return external("@nestjs/core", "application");
  });
  return (callee) => {
    const key = `${callee.package}#${callee.name}`;
    const modelled = functions[key];
    return modelled ? native(modelled) : STARTS.test(key) ? start : undefined;
  };
}

export function isNestAnnotation(annotation: Annotation, name: string | string[]): boolean {
  return (
    annotation.package === "@nestjs/common" &&
    (typeof name === "string" ? annotation.name === name : name.includes(annotation.name))
  );
}

export function isModuleClass(owner: ClassValue): boolean {
  return owner.annotations.some((annotation) => isNestAnnotation(annotation, "Module"));
}

/** The function in `forwardRef(() => X)`. */
export function forwardRefOf(value: Value): Entry | undefined {
  return is(value, "object") ? value.properties.get("forwardRef") : undefined;
}
