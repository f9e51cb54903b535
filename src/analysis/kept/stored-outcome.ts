// Turns the outcome of an entry point into text and back. A wiring is a graph with rings, which JSON cannot hold.
import { lazyLibrary } from "../../base/lazy-library.js";
import { memoize } from "../../base/memoize.js";
import type { Notice } from "../../base/site.js";
import { importsDirectly } from "../../interpreter/files/direct-imports.js";
import { LoadedFile } from "../../interpreter/values/loaded-file.js";
import type { Scope } from "../../interpreter/values/scope.js";
import { is, type ClassValue, type Value } from "../../interpreter/values/value.js";
import type { Application } from "../../rules/context.js";
import { orUndefined } from "../../workspace/fs/file-system.js";
import type { EntryPoint } from "../entries/session.js";
import type { Outcome, VariantLoader } from "../variants/variant.js";
import { restoredClass, storedClass, type StoredClass } from "./stored-classes.js";

const devalue = lazyLibrary<typeof import("devalue")>("./es-libraries/devalue.cjs");

export interface KeptOutcome extends Outcome {
  /** The notices of the limits at which its analysis stopped. */
  stops: Notice[];
}

const NO_CODE = { policy: undefined, wording: undefined, importsDirectly: undefined, readsOnLoad: undefined };

interface StoredApplication extends Omit<Application, keyof typeof NO_CODE> {
  /** The pairs of files for which `readsOnLoad` holds, as far as an injection names them. */
  readOnLoad: Set<string>;
}

/** The verdicts are left out: to apply the rules again is quicker than to read their findings. */
interface StoredOutcome extends Omit<KeptOutcome, "applications" | "verdicts"> {
  applications: StoredApplication[];
}

const pairOf = (reader: string, declaring: string): string => `${reader}\0${declaring}`;

/** Gives nothing for a graph too deep for the library, which recurses. */
export function encodeOutcome({ applications, extent, steps, stops }: KeptOutcome): string | undefined {
  const outcome: StoredOutcome = { applications: applications.map(withoutCode), extent, steps, stops };
  const reducers = { class: (part: unknown) => isClassValue(part) && storedClass(part) };
  return orUndefined(() => devalue().stringify(outcome, reducers));
}

/** A component's kind may be "class" too. */
function isClassValue(part: unknown): part is ClassValue {
  return is(part as Value, "class") && (part as ClassValue).syntax !== undefined;
}

function withoutCode(application: Application): StoredApplication {
  const pairs = application.components
    .flatMap(({ injections }) => injections)
    .flatMap(({ site: { file }, tokenFile }) =>
      tokenFile && application.readsOnLoad(file, tokenFile) ? pairOf(file, tokenFile) : [],
    );
  return { ...application, ...NO_CODE, readOnLoad: new Set(pairs) };
}

/** The files that the outcome was read from must be unchanged. Gives nothing if a class is not found again. */
export function decodeOutcome(text: string, loader: VariantLoader, entry: EntryPoint): KeptOutcome | undefined {
  const { container, sources } = loader;
  const buildOf = loader.buildsIn(loader.likeliest(entry));
  const scopes = new Map<string, Scope>();
  const scopeOf = (path: string): Scope =>
    memoize(scopes, path, () => new LoadedFile(sources.file(path), buildOf(entry.file)).scope);
  const revivers = { class: (stored: StoredClass) => restoredClass(stored, scopeOf) };
  const outcome = orUndefined(() => devalue().parse(text, revivers) as StoredOutcome);
  const withCode = ({ readOnLoad, ...data }: StoredApplication): Application => ({
    ...data,
    ...container.rulesFrom!(data.ruleFacts),
    importsDirectly: (from, to) => importsDirectly(from, to, buildOf, sources),
    readsOnLoad: (reader, declaring) => readOnLoad.has(pairOf(reader, declaring)),
  });
  return outcome && { ...outcome, applications: outcome.applications.map(withCode) };
}
