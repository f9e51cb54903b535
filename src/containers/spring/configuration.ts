import type { Site } from "../../base/site.js";
import {
  annotationsOn,
  lineageOf,
  native,
  unknown,
  type ClassValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { findAnnotation, optionOf } from "./annotations.js";
import type { Producer } from "./beans.js";

/** A `@Bean` method and its receiver. In a `@Configuration`, a call to a sibling gets that bean: it goes to `onSibling` and is not entered. */
export function producerMethod(
  program: Program,
  { bean, owner, method }: Producer,
  onSibling?: (method: string, site: Site) => void,
): { callee: Value; self: Value } {
  const { site } = owner;
  if (method.static) return { callee: program.member(owner, method.name, site), self: owner };
  const configuration = bean.component.class!;
  const self = program.emptyInstance(configuration);
  const callee = program.member(self, method.name, site);
  // Arrow functions in fields are helpers like any method. What other fields hold by now is not known.
  for (const home of lineageOf(configuration).toReversed()) {
    for (const { role, name, value: syntax, static: isStatic } of home.syntax.members) {
      if (role !== "field" || isStatic || syntax?.kind !== "function") continue;
      const scope = home.scope.child({ self, home, returns: [] });
      self.properties.set(name, { value: { kind: "function", syntax, scope }, site });
    }
  }
  const marker = findAnnotation(bean.annotations, "Configuration");
  if (marker && optionOf(marker, "proxyBeanMethods") !== false) {
    for (const name of beanMethodsOf(configuration)) {
      const value = native((call) => {
        onSibling?.(name, call.site);
        return unknown("it is another bean");
      });
      self.properties.set(name, { value, site });
    }
  }
  return { callee, self };
}

function beanMethodsOf(configuration: ClassValue): string[] {
  return lineageOf(configuration).flatMap((owner) =>
    owner.syntax.members
      .filter(
        ({ role, name, static: isStatic }) =>
          role === "method" && !isStatic && findAnnotation(annotationsOn(owner, name), "Bean"),
      )
      .map(({ name }) => name),
  );
}
