import type { Assumption } from "../../base/caveat.js";
import { identityOf } from "../../interpreter/values/identity.js";
import { external, type Value } from "../../interpreter/values/value.js";
import type { Injector } from "./injector.js";
import { COMMON, CORE } from "./metadata.js";
import type { Provider } from "./providers.js";

export const HTTP_INTERCEPTORS = external(COMMON, "HTTP_INTERCEPTORS");
/** What `HttpClient` sends its requests through. */
export const HTTP_CHAIN = [external(COMMON, "HttpHandler"), external(COMMON, "HttpBackend")];
export const APP_INITIALIZER = external(CORE, "APP_INITIALIZER");
export const ENVIRONMENT_INITIALIZER = external(CORE, "ENVIRONMENT_INITIALIZER");
export const ERROR_HANDLER = external(CORE, "ErrorHandler");
export const ROUTER = external("@angular/router", "Router");

const named = (from: string, ...names: string[]): Value[] => names.map((name) => external(from, name));

/** One of Angular's own services, with those of its dependencies that an application may replace. */
interface OwnService {
  token: Value;
  needs: Value[];
  /** The last major version in which it needs them while it is created. */
  until?: number;
}

const SERVICES: OwnService[] = [
  {
    token: ROUTER,
    needs: [
      ...named("@angular/router", "RouteReuseStrategy", "TitleStrategy", "UrlHandlingStrategy", "UrlSerializer"),
      external(COMMON, "LocationStrategy"),
    ],
  },
  { token: external(COMMON, "Location"), needs: named(COMMON, "LocationStrategy") },
  { token: external(COMMON, "HttpClient"), needs: HTTP_CHAIN },
  { token: external(CORE, "ApplicationInitStatus"), needs: [APP_INITIALIZER] },
  { token: external(CORE, "ApplicationRef"), needs: [ERROR_HANDLER], until: 19 },
];

/** Lets a cycle pass through Angular's own services, where the root injector replaces something that they need. */
export function addOwnServices(root: Injector, version: number): void {
  for (const { token, needs, until = Infinity } of SERVICES) {
    if (version <= until) addIfNeeding(root, token, needs);
  }
}

/** Each of these directives injects its element's value accessors and validators. */
export const FORM_DIRECTIVES = {
  ngModel: "NgModel",
  formControl: "FormControlDirective",
  formControlName: "FormControlName",
};

/** Puts a form directive, which is also its element's `NgControl`, beside a control of the user's own. */
export function addFormDirective(element: Injector, name: string, assumption?: Assumption): void {
  const needs = named("@angular/forms", "NG_VALIDATORS", "NG_ASYNC_VALIDATORS", "NG_VALUE_ACCESSOR");
  for (const token of named("@angular/forms", name, "NgControl")) addIfNeeding(element, token, needs, assumption);
}

function addIfNeeding(injector: Injector, token: Value, needs: Value[], assumption?: Assumption): void {
  const isCode = ({ recipe }: Provider): boolean => recipe.kind !== "value";
  const replaced = needs.flatMap((need) => injector.listed(need).filter(isCode).slice(0, 1));
  const [first] = replaced;
  if (!first || injector.listed(token).length > 0) return;
  // A replaced HttpHandler does not use the backend, unless it injects that itself.
  const used = identityOf(first.token) === `${COMMON}#HttpHandler` ? [first] : replaced;
  const deps = used.map(({ token: value, site }) => ({ value, site, flags: {} }));
  injector.add({ token, site: first.site, recipe: { kind: "factory", factory: undefined, deps }, assumption });
}
