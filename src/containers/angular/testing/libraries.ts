import { CONVENTIONS } from "../../../base/conventions.js";
import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  entriesAt,
  intendedValue,
  is,
  native,
  objectOf,
  propertyEntry,
  type ClassValue,
  type ExternalValue,
  type Intrinsics,
  type NativeCall,
  type NativeFunction,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { INERT, madeUpClass, type RunningSpec } from "../../kit/index.js";
import { CORE, DECLARABLES, decoratorOf, itemsOf, optionOf } from "../metadata.js";
import type { TestBed } from "./test-bed.js";

const MOCKS_DECLARABLE = /^Mock(?:Component|Directive|Pipe)(s?)$/;
/** These only make mocks, or look at what has been rendered. */
const HARMLESS =
  /^(?:MockService|MockInstance|MockReset|createSpyObject|by[A-Z]|dispatch\w+Event|screen|within|fireEvent|waitFor|ngMocks\.(?:find|get|input|output|format|click|trigger|change|touch|reveal|stub|autoSpy))/;
/** The functions that set up the environment. Their options may hold providers. */
const SETS_UP = /^(?:setupZone(?:less)?TestEnv|setupTestBed)$/;

/** A class that ng-mocks makes in place of a component, directive or pipe. */
export interface MockDeclarable extends ClassValue {
  standsFor?: ClassValue;
}

export function isTestingLibrary(packageName: string): boolean {
  return CONVENTIONS.testBedLibrary.pattern.test(packageName);
}

/** The libraries around the TestBed. A spec that lets one of them configure the TestBed is not judged. */
export function libraryFunctions(program: Program, spec: RunningSpec, testBed: TestBed): Intrinsics {
  const mocks = new Map<Value, Value>();
  const mockOf = (original: Value, site: Site): Value => {
    if (!mocks.has(original)) mocks.set(original, mockDeclarable(program, original, site));
    return mocks.get(original);
  };
  const modelled = ({ name, package: from }: ExternalValue): NativeFunction["call"] => {
    const [declarable, isPlural] = MOCKS_DECLARABLE.exec(name) ?? [];
    if (declarable) return (call) => eachOf(call, !!isPlural, (value) => mockOf(value, call.site));
    if (/^(?:MockProviders?|mockProvider)$/.test(name))
      return (call) => eachOf(call, name.endsWith("s"), (provide) => mockProvider(provide, name, call.site));
    if (SETS_UP.test(name))
      return ({ args: [options], site }) => {
        const providers = (propertyEntry(options, "providers") ?? propertyEntry(options, "extraProviders"))?.value;
        return void testBed.environment.push({ value: objectOf({ providers }, site), site });
      };
    if (HARMLESS.test(name)) return () => INERT;
    return ({ site }) => (
      spec.giveUp(site, `\`${name || from}\` of \`${from}\` may configure the TestBed, and is not followed`),
      INERT
    );
  };
  return (callee) =>
    isTestingLibrary(callee.package) || SETS_UP.test(callee.name) ? native(modelled(callee)) : undefined;
}

function eachOf({ args, site }: NativeCall, isPlural: boolean, make: (value: Value) => Value): Value {
  const made = args.slice(0, isPlural ? undefined : 1).map((value) => make(intendedValue(value)));
  return isPlural ? arrayOf(entriesAt(site, made)) : made[0];
}

/** `madeBy` lets a suggested stub take the same form. */
function mockProvider(provide: Value, madeBy: string, site: Site): Value {
  return objectOf({ provide, useValue: INERT, madeBy: madeBy.replace(/s$/, "") }, site);
}

/** The mock has the selector and no template, and provides the original with the original's own tokens. */
function mockDeclarable(program: Program, original: Value, site: Site): Value {
  const decorator = decoratorOf(original, ...DECLARABLES);
  if (!decorator || !is(original, "class")) return is(original, "external") ? arrayOf([]) : INERT;
  const listed = itemsOf(program, optionOf(original, "providers"));
  const tokens = [original, ...listed.map(({ value }) => propertyEntry(value, "provide")?.value ?? value)];
  const providers = arrayOf(
    entriesAt(
      site,
      tokens.map((provide) => objectOf({ provide, useValue: INERT }, site)),
    ),
  );
  const [selector, name] = ["selector", "name"].map((key) => optionOf(original, key)?.value);
  const options = objectOf({ selector, name, template: "", providers }, site);
  const mock: MockDeclarable = { ...madeUpClass(program, `MockOf${original.name}`, site), standsFor: original };
  mock.annotations.push({ name: decorator.name, package: CORE, args: [{ value: options, site }], site });
  return mock;
}
