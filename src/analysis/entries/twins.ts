// Scripts often start the same application: each imports the root module, starts it, and asks for a service or two.
// Loading is deterministic, so the same files in the same order give the same wiring, which is then read only once.
import { isSameList } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { SiteMap } from "../../base/site-map.js";
import { siteKey, type Site } from "../../base/site.js";
import { identityOf } from "../../interpreter/values/identity.js";
import type { LoadedFile } from "../../interpreter/values/loaded-file.js";
import { is, type Entry } from "../../interpreter/values/value.js";
import type { Application } from "../../rules/context.js";
import type { EntryReading, LoadedVariant, VariantLoader } from "../variants/variant.js";

/** All that the wiring of an entry point rests on, if its own code has changed nothing. */
interface Start {
  key: string;
  /** Programs that share files use one object for each file and build. */
  imported: LoadedFile[];
  /** The tokens that the entry point asks the container for. */
  asked: Entry[];
}

interface Original {
  start: Start;
  reading: EntryReading;
  /** Gives those of the requests that may bear on the wiring. */
  notableAmong: (asked: Entry[]) => Entry[];
}

/** Finds the earlier entry point whose applications a later entry point would only read again. */
export class Twins {
  readonly #originals = new Map<string, Original[]>();

  constructor(private readonly loader: VariantLoader) {}

  /** Gives the reading of an earlier twin, or else that which `read` makes. */
  readingFor(loaded: LoadedVariant, read: () => EntryReading): EntryReading {
    const start = this.#startOf(loaded);
    if (!start) return read();
    const originals = memoize(this.#originals, start.key, () => []);
    const twin = originals.find((original) => isTwinOf(original, start));
    if (twin) return twin.reading;
    const reading = read();
    const original = { start, reading, notableAmong: notableRequestsIn(reading.applications) };
    if (!namesOwnCode(original)) originals.push(original);
    return reading;
  }

  #startOf({ program, reader, entry, variant, leavesImportsUnchanged }: LoadedVariant): Start | undefined {
    const { imports, sources } = this.loader;
    const described = leavesImportsUnchanged && imports.isRoot(entry) ? reader.describeStart?.() : undefined;
    if (!described) return undefined;
    const { resolver, packages } = sources.project;
    const [, ...imported] = program.files;
    const loadedDirectly = sources
      .importsOf(entry)
      .filter((file) => program.hasLoaded(file) && program.scopeOf(file).file.loadedBy?.step.from === entry.path);
    const key = [
      described.key,
      variant.entry.assumption?.kind,
      resolver.settingsOf(entry.directory),
      packages.above(entry.directory)[0]?.directory,
      ...new Set(loadedDirectly.map(({ path }) => path)),
    ].join("\0");
    return { key, imported, asked: described.asked };
  }
}

function isTwinOf({ start, notableAmong }: Original, other: Start): boolean {
  const tokensOf = ({ asked }: Start): string[] => notableAmong(asked).map(({ value }) => identityOf(value));
  return isSameList(start.imported, other.imported) && isSameList(tokensOf(start), tokensOf(other));
}

/** To ask for a class that is built once, with all of its parameters, makes no difference to the wiring. */
function notableRequestsIn(applications: Application[]): Original["notableAmong"] {
  let isPlain: SiteMap<boolean> | undefined;
  return (asked) =>
    asked.filter(
      ({ value }) =>
        !is(value, "class") || value.scope.parent || !(isPlain ??= plainClassesIn(applications)).get(value.site),
    );
}

function plainClassesIn(applications: Application[]): SiteMap<boolean> {
  const isPlain = new SiteMap<boolean>();
  const facts = applications.flatMap(({ perRequest = [], uninjected = [] }) => [...perRequest, ...uninjected]);
  for (const { class: owner, token } of applications.flatMap(({ components }) => components))
    if (owner && token === undefined) isPlain.set(owner.site, true);
  for (const { component } of facts) if (component.class) isPlain.set(component.class.site, false);
  return isPlain;
}

/** Whether an application names a place that a twin does not share: a request, or the imports that lead to an early read. */
function namesOwnCode({ start, reading }: Original): boolean {
  const requests = new Set(start.asked.map(({ site }) => siteKey(site)));
  const isRequest = ({ site }: { site: Site }): boolean => requests.has(siteKey(site));
  return reading.applications.some(
    ({ loadFailures, undefinedTokens, missingProviders, unresolved, perRequest = [] }) =>
      loadFailures.length + undefinedTokens.length > 0 ||
      [...missingProviders, ...unresolved, ...perRequest.flatMap(({ duties }) => duties)].some(isRequest),
  );
}
