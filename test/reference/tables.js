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
  // Every command has --format, but with choices of its own.
  const syntaxOf = ({ flags, argChoices }) => (argChoices ? flags.replace(/<.*>/, argChoices.join("|")) : flags);
  const isShared = (option) =>
    program.commands.every(({ options }) => options.some((each) => syntaxOf(each) === syntaxOf(option)));
  const ownFlags = ({ options }) => options.filter((option) => !option.hidden && !isShared(option));
  const usageOf = (command) => code(`di-cycles ${command.name()} ${command.usage()}`);
  const check = program.commands.find((command) => command.name() === "check");
  const checkRows = [
    ...check.registeredArguments.map((each) => [code(each.name()), sentence(each.description)]),
    ...ownFlags(check).map(flagRow),
  ];
  const otherRows = program.commands
    .filter((command) => command !== check)
    .map((command) => [
      `[${usageOf(command)}](${command.name()}.md)`,
      ownFlags(command).map(syntaxOf).map(code).join(", "),
    ]);
  return [
    table(["Flag of every command", "Effect"], [...check.options.filter(isShared), ...program.options].map(flagRow)),
    "### check",
    `${usageOf(check)}: ${check.description()}.`,
    table(["Argument or flag", "Effect"], checkRows),
    "### Other commands",
    table(["Command", "Its own flags"], otherRows),
  ].join("\n\n");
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

/** A place, and a string or number with no comment, are named in the row of their parent. */
export function fieldTable(rows) {
  const parentOf = ({ field }) => field.split(".").slice(0, -1).join(".");
  const nameOf = ({ field }) => field.split(".").at(-1);
  const marked = (name, { isOptional }) => code(name + (isOptional ? "?" : ""));
  const isPlace = (row) => PLACE.includes(nameOf(row)) && rows.some(({ field }) => field === `${parentOf(row)}.column`);
  const isPlain = (row) => parentOf(row) !== "" && !row.comment && ["string", "number"].includes(row.value);
  const valueWithFields = ({ field, value }) => {
    const children = rows.filter((row) => parentOf(row) === field);
    const parts = ["string", "number"].flatMap((type) => {
      const plain = children.filter((row) => row.value === type && isPlain(row) && !isPlace(row));
      return plain.length > 0 ? [`${plain.map((row) => marked(nameOf(row), row)).join(", ")} (${type})`] : [];
    });
    const place = children.find(isPlace);
    if (place) parts.push(place.isOptional ? "perhaps a place" : "a place");
    return parts.length > 0 ? `${value} with ${parts.join(" and ")}` : value;
  };
  const cells = rows
    .filter((row) => !isPlace(row) && !isPlain(row))
    .map((row) => [marked(row.field, row), valueWithFields(row), row.comment]);
  return table(["Field", "Value", "Meaning"], cells);
}

export function optionList(rows) {
  const names = rows.map(({ field }) => code(field)).join(", ");
  return `The options are ${names}. Most match a flag of [\`check\`](#check), and the type \`CheckOptions\` describes each.`;
}
