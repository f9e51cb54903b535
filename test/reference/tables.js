// The generated parts of docs/reference.md, as Markdown.
import { fileURLToPath } from "node:url";
import { Project } from "ts-morph";

const code = (text) => `\`${text}\``;

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replace(/\s+/g, " ")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

export function commandTables(program) {
  const flagRow = ({ flags, description, argChoices, defaultValue }) => [
    code(flags),
    sentence(description) +
      (argChoices ? ` One of ${argChoices.map(code).join(", ")}.` : "") +
      (defaultValue === undefined ? "" : ` Default: ${code(defaultValue)}.`),
  ];
  const isShared = ({ flags }) => program.commands.every(({ options }) => options.some((each) => each.flags === flags));
  const sectionOf = (command) => {
    const rows = [
      ...command.registeredArguments.map((each) => [code(each.name()), sentence(each.description)]),
      ...command.options.filter((option) => !option.hidden && !isShared(option)).map(flagRow),
    ];
    const usage = code(`di-cycles ${command.name()} ${command.usage()}`);
    return `### ${command.name()}\n\n${usage}: ${command.description()}.\n\n${table(["Argument or flag", "Effect"], rows)}`;
  };
  const options = [...program.commands[0].options.filter(isShared), ...program.options];
  const shared = table(["Flag of every command", "Effect"], options.map(flagRow));
  return [shared, ...program.commands.map(sectionOf)].join("\n\n");
}

/** Keys whose own keys are listed in docs/packages.md, in the README, and under `spring.decorators`. */
const DESCRIBED_ELSEWHERE = new Set(["packages", "rules", "custom.decorators"]);

export function configTable(jsonSchema) {
  const typeOf = (schema) => {
    if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
    if (schema.enum) return schema.enum.map((value) => code(JSON.stringify(value))).join(", ");
    return schema.items ? `list of ${typeOf(schema.items)}` : (schema.type ?? "any");
  };
  const rowsOf = ({ properties = {} }, prefix) =>
    Object.entries(properties).flatMap(([key, schema]) => [
      ...(schema.properties && !schema.description
        ? []
        : [[code(prefix + key), typeOf(schema), schema.description ?? ""]]),
      ...(DESCRIBED_ELSEWHERE.has(prefix + key)
        ? []
        : rowsOf(schema.items ?? schema, `${prefix}${key}${schema.items ? "[]" : ""}.`)),
    ]);
  return table(["Key", "Value", "Effect"], rowsOf(jsonSchema, ""));
}

const PLACE = ["file", "line", "column", "endLine", "endColumn"];
let project;

/** A row for each field of an interface in src/, at any depth, with its doc comment. */
export function fieldRows(path, name) {
  const inRepository = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
  project ??= new Project({ compilerOptions: { strict: true, types: [] } });
  const declaration = project.addSourceFileAtPath(inRepository(path)).getInterfaceOrThrow(name);
  const checker = project.getTypeChecker().compilerObject;
  const listedAt = new Map();
  const rowsOf = (type, prefix) =>
    type.getProperties().flatMap((symbol) => {
      let inner = symbol.getTypeAtLocation(declaration).getNonNullableType();
      let brackets = "";
      for (; inner.isArray(); inner = inner.getArrayElementTypeOrThrow()) brackets += "[]";
      const field = prefix + symbol.getName();
      const comment = symbol.compilerSymbol.getDocumentationComment(checker).map(({ text }) => text);
      const row = (value) => ({
        field: field + brackets,
        isOptional: symbol.isOptional(),
        value,
        comment: comment.join(""),
      });
      if (symbol.getName() === "rule") return [row("a rule's name")];
      if (!inner.isObject() && !inner.isIntersection()) return [row(valueOf(inner))];
      if (listedAt.has(inner)) return [{ ...row(`as ${code(listedAt.get(inner))}`), sameAs: listedAt.get(inner) }];
      listedAt.set(inner, field + brackets);
      return [row("object"), ...rowsOf(inner, `${field}${brackets}.`)];
    });
  return rowsOf(declaration.getType(), "");
}

function valueOf(type) {
  if (type.isBoolean()) return "boolean";
  const members = type.isUnion() ? type.getUnionTypes() : [type];
  return members
    .map((each) => (each.isLiteral() ? code(each.getText()) : each.getText()))
    .sort()
    .join(", ");
}

/** A place takes one row, not five. */
export function fieldTable(head, rows) {
  const placeIn = ({ field }) => PLACE.indexOf(field.split(".").at(-1));
  const hasPlace = ({ field }) => rows.some((row) => row.field === field.replace(/\w+$/, "column"));
  const cells = rows
    .filter((row) => placeIn(row) < 1 || !hasPlace(row))
    .map((row) => {
      const name = code(row.field + (row.isOptional ? "?" : ""));
      return placeIn(row) === 0 && hasPlace(row)
        ? [`${name}, \`line\` …`, "place", row.comment]
        : [name, row.value, row.comment];
    });
  return table([head, "Value", "Meaning"], cells);
}
