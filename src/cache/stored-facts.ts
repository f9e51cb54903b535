import type { FileFacts } from "../facts/file-facts.js";
import type { DeferredBody, Expression, FunctionSyntax } from "../facts/syntax.js";
import type { Position } from "../workspace/site.js";

/**
 * One file's facts as two pieces of JSON: an outline, and then the texts of the bodies of its functions and methods.
 * Few of those are ever looked at, and which ones were says whether an edit matters.
 */
export class StoredFacts {
  /** The indexes of the bodies whose text has been read. */
  readonly bodiesRead: number[] = [];
  #facts?: FileFacts;
  #bodies?: string[];

  /** `source` may hold many files. This one's outline begins at `start`, and its bodies at `middle`. */
  constructor(
    private readonly source: Buffer,
    private readonly start: number,
    private readonly middle: number,
    private readonly end: number,
  ) {}

  /** Takes the facts over: from now on their bodies are read from the store. */
  static of(facts: FileFacts): StoredFacts {
    const texts = functionsIn(facts).map(({ body }) => {
      const { text } = body;
      body.text = "";
      return text;
    });
    const outline = JSON.stringify(facts);
    const bytes = Buffer.from(outline + JSON.stringify(texts));
    const stored = new StoredFacts(bytes, 0, Buffer.byteLength(outline), bytes.length);
    stored.#facts = stored.#withBodies(facts);
    return stored;
  }

  get facts(): FileFacts {
    return (this.#facts ??= this.#withBodies(JSON.parse(this.outline) as FileFacts));
  }

  get outline(): string {
    return this.source.toString("utf8", this.start, this.middle);
  }

  get bodies(): string[] {
    return (this.#bodies ??= JSON.parse(this.source.toString("utf8", this.middle, this.end)) as string[]);
  }

  get bytes(): Buffer {
    return this.source.subarray(this.start, this.end);
  }

  get lengths(): [outline: number, bodies: number] {
    return [this.middle - this.start, this.end - this.middle];
  }

  /** Two files of the same content must not share their syntax, by which a function is told from another. */
  copy(): StoredFacts {
    return new StoredFacts(this.source, this.start, this.middle, this.end);
  }

  #withBodies(facts: FileFacts): FileFacts {
    functionsIn(facts).forEach((each, index) => (each.body = new StoredBody(this, index, each.body.at)));
    return facts;
  }
}

class StoredBody implements DeferredBody {
  readonly kind = "deferred";

  constructor(
    private readonly owner: StoredFacts,
    private readonly index: number,
    readonly at: Position,
  ) {}

  get text(): string {
    const { bodies, bodiesRead } = this.owner;
    if (!bodiesRead.includes(this.index)) bodiesRead.push(this.index);
    return bodies[this.index]!;
  }

  toJSON(): DeferredBody {
    return { kind: this.kind, text: this.text, at: this.at };
  }
}

type BlockFunction = FunctionSyntax & { body: DeferredBody };

function hasBlockBody(value: Expression | undefined): value is BlockFunction {
  return value?.kind === "function" && value.body.kind === "deferred";
}

/** A file's top-level functions and its top-level classes' methods, in order. */
function functionsIn({ statements }: FileFacts): BlockFunction[] {
  const functions: BlockFunction[] = [];
  for (const statement of statements) {
    const value = statement.kind === "declare" ? statement.value : undefined;
    if (hasBlockBody(value)) functions.push(value);
    if (value?.kind !== "class") continue;
    for (const member of value.members) if (hasBlockBody(member.value)) functions.push(member.value);
  }
  return functions;
}
