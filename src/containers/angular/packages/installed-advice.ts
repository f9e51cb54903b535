import { packageAt } from "../../../base/installed-paths.js";
import {
  identityOf,
  is,
  propertyEntry,
  unknown,
  type Program,
  type SourceFile,
  type Value,
} from "../../../interpreter/index.js";
import { decoratorOf, itemsOf, meaningsOf } from "../metadata.js";

const OPTIONS = unknown("it is an option that the user would give");

/** The first function or `forRoot` among an installed package's exports that provides a token, if one plainly does. */
export function exportProviding(program: Program, from: string, token: Value): string | undefined {
  const files = program.files.map(({ source }) => source).filter(({ path }) => packageAt(path) === from);
  const candidates = files.flatMap((file) => candidatesIn(program, file));
  const isProvider = (value: Value): boolean => {
    const provide = propertyEntry(value, "provide");
    const tokens = provide ? meaningsOf(program, provide).map((each) => each.value) : [value];
    return tokens.some((each) => identityOf(each) === identityOf(token));
  };
  return candidates.find(({ callee, self }) => {
    const site = is(callee, "function") ? callee.scope.site(callee.syntax.at) : undefined;
    const value = site && program.inFreshContext(() => program.call(callee, [OPTIONS], site, self));
    return (
      site &&
      itemsOf(program, propertyEntry(value, "providers") ?? { value, site }).some((each) => isProvider(each.value))
    );
  })?.name;
}

function candidatesIn(program: Program, file: SourceFile): { name: string; callee: Value; self?: Value }[] {
  const all = [...file.exported.values()].flatMap(({ local: name }) => {
    const value = program.valueOf(file, name);
    if (is(value, "function")) return name.startsWith("provide") ? { name, callee: value } : [];
    if (!is(value, "class") || !decoratorOf(value, "NgModule")) return [];
    return { name: `${name}.forRoot`, callee: program.member(value, "forRoot", value.site), self: value };
  });
  return all.toSorted((a, b) => Number("self" in a) - Number("self" in b));
}
