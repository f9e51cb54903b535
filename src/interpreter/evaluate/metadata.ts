import type { Position } from "../../base/site.js";
import { withEntry } from "../../base/sparse-map.js";
import type { ClassMemberSyntax, TypeReference, TypeSyntax } from "../../facts/syntax.js";
import { isTypeOnly, type Target } from "../files/names.js";
import { importProbe, readExport, readName } from "../load/read-import.js";
import type { TypeRead } from "../sharing/recording.js";
import { functionOf } from "../values/classes.js";
import type { Scope } from "../values/scope.js";
import { ERASED_CLASS, is, NO_CLASS, type ClassValue, type Entry, type Value } from "../values/value.js";
import { memberOf } from "./members.js";
import type { InterpreterState } from "./state.js";

type Declaration = Extract<Target, { kind: "declaration" }>;

/** Does what `emitDecoratorMetadata` compiles to: it reads each annotation that names a class. */
export function emitMetadata(state: InterpreterState, owner: ClassValue, member: ClassMemberSyntax): void {
  const { scope } = owner;
  if (!scope.file.build.emitsMetadata) return;
  const emit = ({ type, at }: { type?: TypeSyntax; at: Position }): Entry => {
    const entry: Entry = { value: undefined, site: scope.site(at) };
    const target = state.recording && importedDeclaration(state, type, scope);
    if (target) state.recording!.readType(state, typeRead(entry, type, scope, target, state.owner));
    else entry.value = emittedType(state, type, scope);
    return entry;
  };
  const parameters = member.role === "field" ? undefined : (functionOf(member)?.parameters.map(emit) ?? []);
  const type = emit(member);
  owner.emittedTypes = withEntry(owner.emittedTypes, member.name, parameters ?? [type]);
}

/** The declaration in another file that a type names, if the type can be read again with no more context than its scope. */
function importedDeclaration(
  state: InterpreterState,
  type: TypeSyntax | undefined,
  scope: Scope,
): Declaration | undefined {
  if (type?.kind === "nullable-type" && scope.file.build.seesThroughNullable)
    return importedDeclaration(state, type.type, scope);
  if (type?.kind !== "type-reference" || type.name.length !== 1 || scope !== state.recording?.scope) return undefined;
  const imported = scope.file.source.imported.get(type.name[0]!);
  if (!imported || imported.typeOnly || state.assumption || state.isErrorCaught) return undefined;
  const target = state.sources.names.imported(scope.file.source, imported);
  if (target.kind !== "declaration" || target.file === scope.file.source || target.file.facts.isCommonJs)
    return undefined;
  const kind = target.file.values.get(target.name)?.kind;
  return kind === "class" || kind === "enum" || kind === "constant" ? target : undefined;
}

function typeRead(
  entry: Entry,
  type: TypeSyntax | undefined,
  scope: Scope,
  target: Declaration,
  owner: string | undefined,
): Omit<TypeRead, "seen"> {
  const readAgain = (state: InterpreterState): void => {
    const outer = state.owner;
    state.owner = owner;
    entry.value = emittedType(state, type, scope);
    state.owner = outer;
  };
  return { declaredIn: target.file, probe: importProbe(target), readAgain };
}

export function emittedType(state: InterpreterState, type: TypeSyntax | undefined, scope: Scope): Value {
  if (type?.kind === "nullable-type" && scope.file.build.seesThroughNullable)
    return emittedType(state, type.type, scope);
  if (type?.kind !== "type-reference") return NO_CLASS;
  const first = type.name[0] ?? "";
  const local = scope.find(first)?.value;
  const { source } = scope.file;
  if (is(local, "class") && type.name.length === 1 && !source.imported.has(first)) return local;
  const target = state.sources.names.resolve(source, type.name);
  if (!target) return NO_CLASS;
  const kind = target.kind === "declaration" ? target.file.values.get(target.name)?.kind : undefined;
  const isErased = source.imported.get(first)?.typeOnly ?? isTypeOnly(target);
  if (isErased) return kind === "class" ? ERASED_CLASS : NO_CLASS;
  if (target.kind !== "declaration" || target.file.facts.isCommonJs || kind === "class" || kind === "ambient")
    return readType(state, type, scope);
  // A constant or namespace may hold a class too, but is not worth a failure on a guess.
  const isSet = state.files.get(target.file)?.scope.variables.has(target.name);
  if (!isSet && kind && target.file !== source) state.stopRecording();
  const value = isSet ? readType(state, type, scope) : undefined;
  return is(value, "class") ? value : NO_CLASS;
}

function readType(state: InterpreterState, { name, at }: TypeReference, scope: Scope): Value {
  const first = readName(state, name[0] ?? "", scope, at, true);
  if (name.length === 1) return first;
  const nameRead = { reader: scope.file, site: scope.site(at), isMetadata: true };
  return name
    .slice(1)
    .reduce(
      (holder, key) =>
        is(holder, "namespace")
          ? readExport(state, holder.file.source, key, nameRead)
          : memberOf(state, holder, key, nameRead),
      first,
    );
}
