import { namePath } from "../facts/expression-names.js";
import type { ClassSyntax } from "../facts/syntax.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";

/** A decorator that a package exports, on a class at a file's top level. */
export interface PackageDecorator {
  owner: ClassSyntax;
  package: string;
  name: string;
}

export function decoratedClasses({ facts }: SourceFile): ClassSyntax[] {
  const classes: ClassSyntax[] = [];
  for (const each of facts.statements)
    if (each.kind === "declare" && each.value?.kind === "class" && each.value.decorators.length > 0)
      classes.push(each.value);
  return classes;
}

/** Found from the names alone, so it includes the classes of files that no application loads. */
export function packageDecorators({ names }: Sources, file: SourceFile): PackageDecorator[] {
  return decoratedClasses(file).flatMap((owner) =>
    owner.decorators.flatMap(({ expression }) => {
      const dotted = namePath(expression.kind === "call" ? expression.callee : expression);
      const target = dotted && names.resolve(file, dotted);
      return target?.kind === "external" ? { owner, package: target.package, name: target.name } : [];
    }),
  );
}
