import {
  lineageOf,
  parametersOf,
  unknown,
  type Annotation,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import { isOnParameter, opaqueDecoratorAt, parameterPlace, type InjectionPlace } from "../kit/index.js";

export interface Parameter {
  place: InjectionPlace;
  token: Value;
  /** The token is the parameter's emitted type. */
  isEmitted: boolean;
  /** The class that declares the parameter, and its position there. */
  position: [ClassValue, number];
  isMany: boolean;
  options?: Value;
  /** The class of `@injectWithTransform`, which is resolved too. */
  transformer?: Value;
}

const NO_TYPE = unknown("the parameter has no @inject, and emitDecoratorMetadata is off");

/**
 * The parameters that tsyringe recorded when the class was decorated. Emitted types are inherited, and so are
 * `@inject` tokens,
 * but only because decorating the base class wrote them into its list of types.
 */
export function parametersToResolve(owner: ClassValue, injectables: Set<ClassValue>): Parameter[] {
  if (!injectables.has(owner)) return [];
  const typed = lineageOf(owner).find((each) => each.emittedTypes.has("constructor")) ?? owner;
  const types = typed.emittedTypes.get("constructor");
  const marks = injectables.has(typed) ? typed.annotations.filter(setsToken) : [];
  const lastMarked = Math.max(-1, ...marks.map(({ parameter = 0 }) => parameter));
  const declared = typed.scope.file.build.emitsMetadata ? 0 : (parametersOf(typed)?.length ?? 0);
  return Array.from({ length: Math.max(types?.length ?? declared, lastMarked + 1) }, (_, index) => {
    const mark = marks.findLast(({ parameter }) => parameter === index);
    const place = { ...parameterPlace(owner, index), assumption: mark?.assumption };
    const position: Parameter["position"] = [typed, index];
    if (mark) {
      const [token, second] = mark.args.map(({ value }) => value);
      const extra = mark.name.endsWith("WithTransform") ? { transformer: second } : { options: second };
      return { place, position, token, ...extra, isEmitted: false, isMany: mark.name.startsWith("injectAll") };
    }
    const opaque = opaqueDecoratorAt(typed, index);
    return { place, position, token: (opaque ?? types?.[index])?.value ?? NO_TYPE, isEmitted: true, isMany: false };
  });
}

function setsToken(mark: Annotation): boolean {
  return mark.package === "tsyringe" && isOnParameter(mark) && mark.name.startsWith("inject");
}
