// Small Angular applications whose verdicts show what a package provides, and what its services and directives need.
import { listed, modulesOf, tokenOf } from "./facts.js";

const HEAD = `import * as ng from "@angular/core"; import { bootstrapApplication } from "@angular/platform-browser";
const options = {};`;

const injecting = (asker, token) =>
  `@ng.Injectable({ providedIn: "root" }) class ${asker} { value = ng.inject(${token}); }`;

function application({ lines = [], askers = [], providers = [], imports = [], template = "" }) {
  return [
    HEAD,
    ...lines,
    `@ng.Component({ selector: "app-root", imports: [${imports}], template: "${template}" }) class Root {`,
    ...askers.map((asker) => `  of${asker} = ng.inject(${asker});`),
    "}",
    `bootstrapApplication(Root, { providers: [${providers}] });`,
  ].join("\n");
}

export function angularProbes(model, declared, usage) {
  const isExported = (name) => declared.has(name);
  const provider = (name) =>
    /^[a-z]/.test(name) ? listed(name, usage) : `ng.importProvidersFrom(${listed(name, usage)})`;
  const modules = modulesOf(model, declared).filter(({ name }) => /Module\b|^provide/.test(name));
  const services = model.services.filter(({ token }) => isExported(token));
  const claimed = new Set(services.map(({ token }) => token));
  const provided = modules.flatMap(({ fact }) => fact.provides ?? []).map(tokenOf);
  const tokens = [...new Set([...claimed, ...provided.filter(isExported)])];
  const replaceable = [...new Set([...tokens, ...services.flatMap(({ needs = [] }) => needs)])].filter(isExported);
  const setUp = modules.slice(0, 1).map(({ name }) => provider(name));
  return [
    ...[[], ...modules.map(({ name }) => [usage.beside?.[name] ?? [], provider(name)].flat())].map((providers) =>
      providersProbe(providers, tokens.length > 0 ? tokens : declared.possibleTokens, claimed),
    ),
    ...services.flatMap(({ token, needs }) =>
      needs ? replaceable.filter((other) => other !== token).map((other) => cycleProbe(setUp, token, other)) : [],
    ),
    ...model.directives.filter(({ names, requires }) => requires && names.every(isExported)).map(directiveProbe),
  ];
}

function providersProbe(providers, tokens, claimed) {
  const questions = tokens.map((token) => ({
    token,
    asker: `Asks${token}`,
    // A token that nothing provides is reported once, perhaps for another asker.
    named: [`Asks${token}`, token],
    rule: "missing-provider",
    isClaimed: claimed.has(token),
    text: `${token} is injected with [${providers}]`,
  }));
  const lines = questions.map(({ asker, token }) => injecting(asker, token));
  return { source: application({ lines, askers: questions.map(({ asker }) => asker), providers }), questions };
}

/** The application's own class for one token injects a service. */
function cycleProbe(setUp, service, token) {
  const asker = `Own${token}`;
  const providers = [...setUp, `{ provide: ${token}, useExisting: ${asker} }`];
  const text = `the provider of ${token} needs ${service}`;
  return {
    source: application({ lines: [injecting(asker, service)], askers: [asker], providers }),
    questions: [{ asker, rule: "fatal-cycle", isClaimed: true, text }],
  };
}

/** A template uses the directive or pipe, and nothing is provided. */
function directiveProbe({ names, selector, requires }) {
  const [, element, attribute = ""] = /^([\w-]*)(?:\[(\w+)\])?/.exec(selector);
  const template = selector.startsWith("|") ? `{{ 1 ${selector} }}` : `<${element || "div"} ${attribute} />`;
  return {
    source: application({ imports: [names.at(-1)], template }),
    questions: [{ asker: requires[0], rule: "missing-provider", isClaimed: true, text: `a template uses ${names[0]}` }],
  };
}
