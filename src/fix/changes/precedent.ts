import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../base/phrases.js";
import type { Change } from "../../edit/change.js";
import type { Document } from "../../edit/document.js";
import { apiNameOf, injectionAt, type EditPoint } from "../../edit/edit-point.js";
import { borrow, borrowExpression, isSameTarget, type BorrowedExpression } from "../../edit/names/borrow.js";
import { Writer } from "../../edit/writer.js";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";

/** Each file that is asked for a precedent is parsed anew. */
const FILES_ASKED = 12;

/** A parameter of the same type elsewhere, with its one decorator. */
interface Precedent {
  document: Document;
  call: TypeScript.CallExpression;
  /** The first argument of the parameter's type, as `User` in `Repository<User>`. */
  subject?: string;
}

/**
 * Gives a parameter without a decorator the one that the project's other parameters of its type all have, as
 * `@InjectRepository(User)` for `Repository<User>`.
 */
export function decorateAsElsewhere(editPoint: EditPoint): Change[] {
  const { node, type, name } = injectionAt(editPoint) ?? {};
  if (!node || !type || !name || decoratorsOf(node).length > 0) return [];
  const subject = type.typeArguments?.[0]?.getText();
  const forms = precedentsOf(editPoint, type.typeName.getText()).map((each) => adapted(editPoint, each, subject));
  const [form] = forms;
  if (!form || forms.some((each) => each?.text !== form.text)) return [];
  const writer = new Writer(editPoint);
  const decorator = `@${form.text}`;
  const change = writer.change(node, `inject ${quote(name)} with ${quote(decorator)}`, [
    writer.decorate(node, decorator),
  ]);
  const imports = form.names.flatMap(({ newImport }) => newImport ?? []);
  return [{ ...change, imports }, ...form.names.flatMap(({ asValue }) => asValue ?? [])];
}

function precedentsOf({ document, documents, sources, files }: EditPoint, typeName: string): Precedent[] {
  const wanted = sources.names.resolve(document.file, [typeName]);
  const hasType = (file: SourceFile): boolean =>
    !!wanted && file.imported.has(typeName) && isSameTarget(sources.names.resolve(file, [typeName]), wanted);
  const asked = [...new Set([document.file, ...files.filter(hasType)])].slice(0, FILES_ASKED);
  return asked
    .flatMap(({ path }) => documents.open(path) ?? [])
    .flatMap((other) =>
      other.source
        .getClasses()
        .flatMap((owner) => owner.getConstructors().flatMap((constructor) => constructor.getParameters()))
        .flatMap((parameter) => {
          const type = parameter.getTypeNode()?.asKind(ts.SyntaxKind.TypeReference);
          const call = parameter.getDecorators()[0]?.getCallExpression()?.compilerNode;
          const isAlike = call && type?.getTypeName().getText() === typeName;
          return isAlike ? { document: other, call, subject: type.getTypeArguments()[0]?.getText() } : [];
        }),
    );
}

/** The precedent's call for another `subject`. Undefined if its arguments choose an object that the type does not tell. */
function adapted(
  editPoint: EditPoint,
  { document, call, subject: old }: Precedent,
  subject?: string,
): BorrowedExpression | undefined {
  const [argument, ...more] = call.arguments;
  if (more.length > 0) return undefined;
  if (!argument || (old === undefined && subject === undefined)) {
    const isInjector = editPoint.container.injectors?.includes(apiNameOf({ ...editPoint, document }, call) ?? "");
    return !argument || isInjector ? borrowExpression(editPoint, document, call) : undefined;
  }
  const suffix = ["", ".name"].find((each) => argument.getText() === `${old}${each}`);
  const callee = borrowExpression(editPoint, document, call.expression);
  const value = subject === undefined ? undefined : borrow(editPoint, editPoint.document.file, subject);
  if (suffix === undefined || !callee || !value) return undefined;
  return { text: `${callee.text}(${value.local}${suffix})`, names: [...callee.names, value] };
}
