import { InputError } from "../base/input-error.js";
import { nearest } from "../base/nearest.js";
import { memoize } from "../base/memoize.js";
import type { CatalogueEntry } from "./catalogue.js";

/** Several components answer to one name. */
export class AmbiguousName extends InputError {
  constructor(
    name: string,
    /** Each `name` picks one component. */
    readonly choices: { name: string; detail: string }[],
  ) {
    super(`${choices.length} components are called \`${name}\`. Name one of them:`);
  }
}

/** Finds the component that the user means by a name, a token, or either with `@` and a module or a file. */
export function findComponent(entries: CatalogueEntry[], name: string): CatalogueEntry {
  const all = matchesOf(entries, name);
  const isOfSpec = ({ occurrences }: CatalogueEntry): boolean =>
    occurrences.every(({ context }) => context.application.tested);
  // Each testing module has its own copy of a class. The copy that fails a test is meant, and otherwise the application's.
  const failing = all.filter((entry) => isOfSpec(entry) && entry.findings.some(({ test }) => test)).slice(0, 1);
  const matches = [failing, all.filter((entry) => !isOfSpec(entry)), all].find(({ length }) => length > 0) ?? [];
  const [first] = matches;
  if (!first) throw unknownName(entries, name);
  if (matches.length > 1) throw new AmbiguousName(name, choicesAmong(matches, entries));
  return first;
}

export function matchesOf(entries: CatalogueEntry[], name: string): CatalogueEntry[] {
  const ways: ((entry: CatalogueEntry) => boolean)[] = [
    ({ component }) => component.name === name,
    ({ component }) => component.token === name,
    (entry) => name.startsWith(`${entry.component.name}@`) && spellingsOf(entry, entries).includes(name),
  ];
  return ways.map((way) => entries.filter(way)).find((matches) => matches.length > 0) ?? [];
}

/** The ways to tell an entry from its namesakes, plainest first. The last, its number among them, always does. */
function spellingsOf(entry: CatalogueEntry, entries: CatalogueEntry[]): string[] {
  const { name, module, token, site } = entry.component;
  const file = entry.occurrences[0].context.display(site.file);
  const number = entries.filter(({ component }) => component.name === name).indexOf(entry) + 1;
  const qualifiers = [module, file, `${file}:${site.line}`, token, String(number)];
  return qualifiers.flatMap((qualifier) => (qualifier === undefined ? [] : [`${name}@${qualifier}`]));
}

function choicesAmong(matches: CatalogueEntry[], entries: CatalogueEntry[]): AmbiguousName["choices"] {
  const names = new Set(matches.map(({ component }) => component.name));
  const namesakes = entries.filter(({ component }) => names.has(component.name));
  const owners = new Map<string, CatalogueEntry[]>();
  for (const entry of namesakes)
    for (const spelling of new Set(spellingsOf(entry, namesakes))) memoize(owners, spelling, () => []).push(entry);
  return matches.map((entry) => {
    const { component, occurrences, findings } = entry;
    const place = `${occurrences[0].context.display(component.site.file)}:${component.site.line}`;
    return {
      name: spellingsOf(entry, namesakes).find((spelling) => owners.get(spelling)?.length === 1) ?? component.name,
      detail: findings[0] ? `${place} (${findings[0].rule})` : place,
    };
  });
}

function unknownName(entries: CatalogueEntry[], name: string): InputError {
  const plain = name.slice(0, name.lastIndexOf("@"));
  const namesakes = name.includes("@") ? entries.filter(({ component }) => component.name === plain) : [];
  const known =
    namesakes.length > 0
      ? namesakes.flatMap((entry) => spellingsOf(entry, namesakes))
      : entries.flatMap(({ component }) => [component.name, component.token ?? []].flat());
  const suggestion = nearest(name, known) ?? known.find((each) => each.toLowerCase().includes(name.toLowerCase()));
  const hint =
    suggestion === undefined
      ? `\`di-cycles graph --format json\` lists the ${entries.length} components that were found.`
      : `Did you mean \`${suggestion}\`?`;
  return new InputError(`no component is called \`${name}\`. ${hint}`);
}
