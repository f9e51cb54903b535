import { namesIn } from "../../../facts/function-names.js";
import { is, nestedEntries, type ClassValue, type Program } from "../../../interpreter/index.js";
import { decoratorOf } from "../metadata.js";
import type { Templates } from "./templates.js";

/** The classes in use, with the components that their code names, as it does to open a dialog, and all that these show. */
export function withOpenedComponents(
  program: Program,
  templates: Templates,
  created: ReadonlySet<ClassValue>,
): Set<ClassValue> {
  const inUse = new Set(created);
  for (const host of inUse) {
    for (const component of componentsNamedBy(program, host)) inUse.add(component);
    for (const tag of templates.tagsOf(host) ?? [])
      for (const directive of templates.directivesOn({ host, tag }))
        if (templates.scopes.sees(host, directive)) inUse.add(directive);
  }
  return inUse;
}

/** A name may also hold a table of components. */
function componentsNamedBy(program: Program, { syntax, scope, site }: ClassValue): ClassValue[] {
  const names = syntax.members.flatMap(({ value }) => (value ? [...namesIn(value, site.file).free] : []));
  const named = [...new Set(names)].map((name) => ({ value: program.peek(name, scope), site }));
  return nestedEntries(named).flatMap(({ value }) =>
    is(value, "class") && decoratorOf(value, "Component") ? value : [],
  );
}
