/**
 * Most of a file's facts are never looked at: the bodies of its functions, and its classes' routine members.
 * So each of these is stored as a part by itself, and what stands in for it decodes it when it is first asked for.
 */
import type { FileFacts } from "../facts/file-facts.js";
import type { ClassMemberSyntax, DeferredBody, Expression } from "../facts/syntax.js";
import type { Position } from "../base/site.js";

/** Gives the part at an index. */
type PartReader = (index: number) => unknown;

type MemberPart = Pick<ClassMemberSyntax, "value" | "type" | "decorators">;

/** What is left where a part was taken out. */
type Stub<Whole> = Whole & { part: number };

/** Takes the parts out of the facts, which are then of no use until `attachParts`. */
export function detachParts(facts: FileFacts): unknown[] {
  const parts: unknown[] = [];
  const detachBody = (value: Expression | undefined): void => {
    if (value?.kind !== "function" || value.body.kind !== "deferred") return;
    value.body = {
      kind: "deferred",
      at: value.body.at,
      part: parts.push(value.body.text, value.body.names) - 2,
    } as Stub<DeferredBody>;
  };
  replaceTopLevel(facts, detachBody, (member) => {
    detachBody(member.value);
    if (!member.isRoutine) return member;
    const { role, name, at, value, type, decorators } = member;
    return { role, name, private: member.private, at, part: parts.push({ value, type, decorators }) - 1 };
  });
  return parts;
}

export function attachParts(facts: FileFacts, read: PartReader): FileFacts {
  replaceTopLevel(
    facts,
    (value) => attachBody(value, read),
    (member) => {
      if ("part" in member) return new StoredMember(member as Stub<ClassMemberSyntax>, read);
      attachBody(member.value, read);
      return member;
    },
  );
  return facts;
}

function replaceTopLevel(
  { statements }: FileFacts,
  visitValue: (value: Expression | undefined) => void,
  replaceMember: (member: ClassMemberSyntax) => ClassMemberSyntax,
): void {
  statements.forEach((statement) => {
    const value = statement.kind === "declare" ? statement.value : undefined;
    if (value?.kind === "class") value.members = value.members.map(replaceMember);
    else visitValue(value);
  });
}

function attachBody(value: Expression | undefined, read: PartReader): void {
  if (value?.kind === "function" && value.body.kind === "deferred")
    value.body = new StoredBody(value.body as Stub<DeferredBody>, read);
}

class StoredBody implements DeferredBody {
  readonly kind = "deferred";
  readonly at: Position;
  readonly #index: number;
  readonly #read: PartReader;

  constructor({ at, part }: Stub<DeferredBody>, read: PartReader) {
    this.at = at;
    this.#index = part;
    this.#read = read;
  }

  get text(): string {
    return this.#read(this.#index) as string;
  }

  get names(): DeferredBody["names"] {
    return this.#read(this.#index + 1) as DeferredBody["names"];
  }

  toJSON(): DeferredBody {
    return { kind: this.kind, text: this.text, names: {}, at: this.at };
  }
}

class StoredMember implements ClassMemberSyntax {
  readonly isRoutine = true;
  readonly role: ClassMemberSyntax["role"];
  readonly name: string;
  readonly private?: true;
  readonly at: Position;
  readonly #index: number;
  readonly #read: PartReader;
  #decoded?: MemberPart;

  constructor(stub: Stub<ClassMemberSyntax>, read: PartReader) {
    this.role = stub.role;
    this.name = stub.name;
    this.private = stub.private;
    this.at = stub.at;
    this.#index = stub.part;
    this.#read = read;
  }

  get value(): MemberPart["value"] {
    return this.#part.value;
  }

  get type(): MemberPart["type"] {
    return this.#part.type;
  }

  get decorators(): MemberPart["decorators"] {
    return this.#part.decorators;
  }

  get #part(): MemberPart {
    if (this.#decoded) return this.#decoded;
    this.#decoded = this.#read(this.#index) as MemberPart;
    attachBody(this.#decoded.value, this.#read);
    return this.#decoded;
  }

  toJSON(): ClassMemberSyntax {
    const { role, name, at, isRoutine } = this;
    return { role, name, private: this.private, ...this.#part, at, isRoutine };
  }
}
