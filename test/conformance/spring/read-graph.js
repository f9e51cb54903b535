// Reads Spring-style TypeScript back into a bean graph, so that real Spring judges the very text that
// di-cycles reads. It shares no code with the product, and throws on whatever the graph cannot say.
import ts from "typescript";

const STEREOTYPES = ["Component", "Service", "Injectable", "Repository", "Controller", "Configuration"];
const INJECTORS = ["Autowired", "Inject"];
const TRAITS = ["Scope", "Lazy", "Primary", "DependsOn"];
const OPTIONS = ["allowCircularReferences", "allowRawInjectionDespiteWrapping", "exceptionTranslation"];

function refuse(node) {
  const text = node.getText().split("\n")[0];
  throw new Error(`${node.getSourceFile().fileName}: the Java harness cannot express \`${text}\``);
}

/** Gives `{ name: string arguments }`. */
function decoratorsOf(node, known) {
  const entries = (ts.getDecorators(node) ?? []).map((decorator) => {
    const { expression } = decorator;
    const [callee, args] = ts.isCallExpression(expression)
      ? [expression.expression, expression.arguments]
      : [expression, []];
    const name = callee.getText();
    const takesArguments = ["Scope", "DependsOn", "Qualifier"].includes(name);
    if (!known.includes(name) || (args.length && !takesArguments) || !args.every(ts.isStringLiteral)) refuse(decorator);
    return [name, args.map(({ text }) => text)];
  });
  return Object.fromEntries(entries);
}

function traitsOf({ Scope, Lazy, Primary, DependsOn }) {
  return { prototype: Scope?.[0] === "prototype", lazy: !!Lazy, primary: !!Primary, dependsOn: DependsOn };
}

function injection(node, via) {
  const { Lazy, Qualifier } = decoratorsOf(node, [...INJECTORS, "Lazy", "Qualifier"]);
  const [, to, many] = node.type?.getText().match(/^(\w+)(\[\])?$/) ?? refuse(node);
  // Only a field's name takes part in the choice among candidates: javac drops parameter names.
  const variable = via === "field" ? node.name.getText() : undefined;
  return { to, via, variable, many: !!many, lazy: !!Lazy, qualifier: Qualifier?.[0] };
}

function lookupsIn(method) {
  return method.body.statements.map((statement) => {
    const [, to] = statement.getText().match(/^(?:this\.\w+ = )?this\.\w+\.getBean\((\w+)\);$/) ?? refuse(statement);
    return { to, via: "lookup" };
  });
}

function readMethod(method, bean, products) {
  const marks = decoratorsOf(method, [...INJECTORS, ...TRAITS, "Bean", "PostConstruct", "Async", "Transactional"]);
  const parameters = (via) => method.parameters.map((parameter) => injection(parameter, via));
  if (marks.Bean) {
    const name = method.type?.getText() ?? refuse(method);
    if (name.toLowerCase() !== method.name.getText().toLowerCase()) refuse(method);
    products.push({ name, producer: bean.name, deps: parameters("constructor"), ...traitsOf(marks) });
  } else if (INJECTORS.some((name) => marks[name])) {
    bean.deps.push(...parameters("setter").map((dep) => ({ ...dep, lazy: dep.lazy || !!marks.Lazy })));
  }
  if (marks.PostConstruct) bean.deps.push(...lookupsIn(method));
  bean.async ||= !!marks.Async;
  bean.transactional ||= !!marks.Transactional;
}

/** Gives the class's bean, then those of its `@Bean` methods. */
function beansOf(declaration) {
  const marks = decoratorsOf(declaration, [...STEREOTYPES, ...TRAITS]);
  const bean = { name: declaration.name.text, deps: [], repository: !!marks.Repository, ...traitsOf(marks) };
  for (const clause of declaration.heritageClauses ?? []) {
    if (clause.token === ts.SyntaxKind.ExtendsKeyword) refuse(clause);
    bean.implements = clause.types.map((type) => type.getText());
  }
  const products = [];
  for (const member of declaration.members) {
    if (ts.isMethodDeclaration(member)) readMethod(member, bean, products);
    else if (ts.isConstructorDeclaration(member)) {
      if (member.body.statements.length) refuse(member.body.statements[0]);
      bean.deps.push(...member.parameters.map((parameter) => injection(parameter, "constructor")));
    } else if (ts.getDecorators(member) && member.type?.getText() !== "ApplicationContext") {
      bean.deps.push(injection(member, "field"));
    }
  }
  return [bean, ...products];
}

function optionsOf(files) {
  const { spring = {} } = JSON.parse(files["di-cycles.config.json"] ?? "{}");
  const unknown = Object.keys(spring).find((option) => !OPTIONS.includes(option));
  if (unknown) throw new Error(`the Java harness cannot express the option ${unknown}`);
  return spring;
}

export function readGraph(files) {
  const beans = Object.keys(files)
    .filter((path) => path.endsWith(".ts"))
    .sort()
    .flatMap((path) => ts.createSourceFile(path, files[path], ts.ScriptTarget.Latest, true).statements)
    .filter((statement) => ts.isClassDeclaration(statement) && ts.getDecorators(statement))
    .flatMap(beansOf);
  if (!beans.length) throw new Error("it has no beans");
  return { beans, ...optionsOf(files) };
}
