import type { Site } from "../../../base/site.js";
import { namesIn } from "../../../facts/function-names.js";
import {
  findMember,
  is,
  lineageOf,
  nameOf,
  newFrame,
  objectOf,
  truthOf,
  type ClassValue,
  type NativeFunction,
  type ObjectValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { handleWith, INERT, type Attempt } from "../../kit/index.js";
import { apiName, CORE } from "../metadata.js";

const SIGNAL = new RegExp(`^${CORE}#(?:signal|input|model)\\(\\)$`);
/** A field or signal of the component, perhaps negated, and perhaps with properties. */
const SIMPLE_CONDITION = /^(!*)([\w$]+)(\(\))?((?:\??\.[\w$]+)*)$/;

/** The state of a component at one run of change detection. */
export interface Rendering {
  /** The fields, signals and inputs that the test has set. */
  written: ReadonlyMap<string, Value>;
  /** The members that the test has used, and so may have called. */
  used: ReadonlySet<string>;
  /** The run happens only if the application has no zone.js, as it does for `whenStable`. */
  needsZoneless?: boolean;
}

/** A `ComponentFixture`. It notes what the test has done to the component by each run of change detection. */
export class Fixture {
  readonly renderings: Rendering[] = [];
  readonly methods: Record<string, NativeFunction["call"]>;
  readonly fields: Record<string, Value>;
  readonly #instance: ObjectValue;
  readonly #signals = new Map<string, Value>();
  readonly #used = new Set<string>();

  constructor(
    private readonly attempt: () => Attempt,
    site: Site,
  ) {
    this.#instance = { ...objectOf({}, site), onMissing: (key, at) => this.#member(key, at) };
    const setInput: NativeFunction["call"] = ({ args: [key, value] }) => void this.#signals.set(nameOf(key), value);
    this.fields = {
      componentInstance: this.#instance,
      componentRef: handleWith({ setInput }, site, { instance: this.#instance }),
      debugElement: handleWith({}, site, { componentInstance: this.#instance }),
    };
    this.methods = {
      detectChanges: () => this.#render(),
      autoDetectChanges: ({ args: [isOn] }) => (isOn === false ? undefined : this.#render()),
      whenStable: () => this.#render(true),
    };
  }

  #member(key: string, site: Site): Value {
    this.#used.add(key);
    const change = (value: Value): Value => void this.#signals.set(key, value);
    const signal = handleWith({ set: ({ args }) => change(args[0]), update: () => change(INERT) }, site);
    return { ...INERT, onMember: (name, at) => signal.properties.get(name)?.value ?? INERT.onMember!(name, at, false) };
  }

  #render(needsZoneless = false): undefined {
    if (this.attempt().assumption) return;
    const fields = Array.from(this.#instance.properties, ([key, { value }]) => [key, value] as const);
    const written = new Map([...fields, ...this.#signals]);
    this.renderings.push({ written, used: new Set(this.#used), needsZoneless });
  }
}

/**
 * Whether a template's condition surely holds at a run of change detection. `isRoot` says that no parent sets the
 * component's inputs.
 */
export function surelyHolds(
  program: Program,
  host: ClassValue,
  condition: string,
  rendering: Rendering,
  isRoot: boolean,
): boolean {
  const [, negations, name, , path = ""] = SIMPLE_CONDITION.exec(condition.trim()) ?? [];
  if (name === undefined || negations === undefined) return false;
  const { written, used } = isRoot ? rendering : { written: new Map<string, Value>(), used: new Set<string>() };
  const isKeyword = name === "true" || name === "false";
  if (!isKeyword && mayChange(host, name, used)) return false;
  const start = isKeyword
    ? name === "true"
    : written.has(name)
      ? written.get(name)
      : initialValue(program, host, name, isRoot);
  const keys = path.split(/\??\./).slice(1);
  const value = keys.reduce((holder, key) => program.member(holder, key, host.site), start);
  // The test may have changed a list or an object since the field was set.
  return (keys.length === 0 || !used.has(name)) && truthOf(value) === (negations.length % 2 === 0);
}

/** Whether code of the component that has run by then names the field. */
function mayChange(host: ClassValue, name: string, used: ReadonlySet<string>): boolean {
  const members = lineageOf(host).flatMap(({ syntax, site }) => syntax.members.map((member) => ({ member, site })));
  const reached = new Set<string>();
  const hasRun = ({ role, name: own, value, decorators }: (typeof members)[number]["member"]): boolean =>
    role === "constructor" ||
    (role === "field" ? value?.kind !== "function" : role === "setter" || own.startsWith("ng") || !!decorators) ||
    used.has(own) ||
    reached.has(own);
  for (let count = -1; count !== reached.size;) {
    count = reached.size;
    for (const { member, site } of members)
      if (member.value && hasRun(member))
        for (const each of namesIn(member.value, site.file).members) reached.add(each);
  }
  return reached.has(name);
}

function initialValue(program: Program, host: ClassValue, name: string, isRoot: boolean): Value {
  const { owner, member } = findMember(host, (each) => each.name === name && !each.static) ?? {};
  if (!owner || member?.role !== "field" || (member.decorators && (!isRoot || !member.value))) return INERT;
  const scope = owner.scope.child(newFrame(INERT, owner));
  const value = member.value && program.inFreshContext(() => program.evaluate(member.value!, scope));
  if (!is(value, "external") || !SIGNAL.test(apiName(value) ?? "")) return value;
  return isRoot || value.name === "signal()" ? value.args?.[0]?.value : INERT;
}
