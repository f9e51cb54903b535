import { pairsOn } from "../pair.js";

const pair = pairsOn("angular");

const PAGE = '{ provide: INITIAL_CONFIG, useValue: { document: "<app-root></app-root>" } }';
const bootstrap = (providers = "", platformRef = `platformServer([${PAGE}])`) =>
  `await bootstrapApplication(App, { providers: [${providers}] }, { platformRef: ${platformRef} });`;
const start = (providers = "", then = "") => `async function main() { const app = ${bootstrap(providers)} ${then} }`;
const root = (members, options = 'template: ""') =>
  `@Component({ selector: "app-root", ${options} }) class App { ${members} }`;

const ROOT = '@Injectable({ providedIn: "root" })';
const CYCLE = `${ROOT} class Orders { billing = inject(Billing); }
  ${ROOT} class Billing { orders = inject(Orders); }`;
const CART = "@Injectable() class Cart {}";
const UNRESOLVED = { lowered: "unresolved" };

/** `chart.ts` and `chart-dialog.ts` import each other, and the ring fails if it is entered at `chart.ts`. */
const ring = (options = 'imports: [Chart], template: "<app-chart />"', members = "") => `
  // file src/chart.ts
  import { TITLE } from "./chart-dialog.js";
  @Component({ selector: "app-chart", template: "" }) export class Chart { title = () => TITLE; }
  // file src/chart-dialog.ts
  import { Chart } from "./chart.js";
  export const TITLE = "Chart";
  @Component({ selector: "app-dialog", ${options} }) export class Dialog { ${members} } // here`;
const UNMARKED_RING = ring().replace(" // here", "");
const SHOWS_BOTH = `import { Chart } from "./chart.js"; import { Dialog } from "./chart-dialog.js";
  ${root("", 'imports: [Chart, Dialog], template: "<app-chart /><app-dialog />"')}
  ${start()}`;
const workspace = (builder) => `
  // file angular.json
  { "projects": { "app": { "projectType": "application", "root": "", "architect": { "build": {
    "builder": "${builder}", "options": { "browser": "src/main.ts", "main": "src/main.ts", "tsConfig": "tsconfig.json" } } } } } }`;
const ESBUILD = workspace("@angular/build:application");
const BUNDLED = { notStarted: "The scenarios angular/angular-cli-* are built with the real CLI." };

export default [
  pair("not-asked-for", `${CYCLE} ${root("«orders = inject(Orders); ~»")} ${start()}`),
  pair(
    "unread-providers",
    `${CYCLE} ${root("orders = inject(Orders);")}
    ${start('«~ eval("({ provide: Billing, useValue: {} })")»')} // here`,
  ),
  pair(
    "in-no-template",
    `@Component({ selector: "app-cart", template: "" }) class Cart { cart = inject(Cart); }
    ${root("", 'imports: [Cart], template: "«<app-cart /> ~»"')} ${start()}`,
  ),
  pair(
    "in-unread-template",
    `@Component({ selector: "app-cart", template: "" }) class Cart { cart = inject(Cart); }
    ${root("", `imports: [Cart], template: «"<app-cart />" ~ eval('""')»`)} ${start()}`,
  ),
  pair(
    "unread-template",
    `import { FormsModule, NG_VALUE_ACCESSOR, NgControl } from "@angular/forms";
    @Component({
      selector: "app-field",
      template: "",
      providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => Field), multi: true }],
    })
    class Field { control = inject(NgControl, { optional: true }); }
    @Component({ selector: "app-form", imports: [Field, FormsModule], template: «"<app-field ngModel />" ~ eval('""')» })
    class Form {}
    ${root("", 'imports: [Field, Form], template: "<app-field /><app-form />"')} ${start()}`,
    { packages: { "@angular/forms": "21.2.28" } },
  ),
  pair(
    "failed-request",
    `import { HttpClient, provideHttpClient, withInterceptors } from "@angular/common/http";
    const tag = (request, next) => (inject(Accounts), next(request));
    ${ROOT} class Accounts {
      constructor() { «inject(Accounts) ~ inject(HttpClient).get("/account").subscribe({ error() {} })»; } // here
    }
    ${root("accounts = inject(Accounts);")} ${start("provideHttpClient(withInterceptors([tag]))")}`,
  ),
  pair(
    "failed-subscription",
    `import { map, of } from "rxjs";
    ${ROOT} class Accounts {
      constructor() { «inject(Accounts) ~ of(1).pipe(map(() => inject(Accounts))).subscribe({ error() {} })»; } // here
    }
    ${root("accounts = inject(Accounts);")} ${start()}`,
  ),
  pair(
    "unmodelled-package",
    `import { Markdown, OPTIONS, provideMarkdown } from "@acme/markdown";
    ${ROOT} class Headings { markdown = inject(«Headings ~ Markdown»); }
    ${root("headings = inject(Headings);")}
    ${start("provideMarkdown({ options: { provide: OPTIONS, useFactory: () => ({}), deps: [Headings] } })")} // here
    // package @acme/markdown
    exports.Markdown = class Markdown {};
    exports.OPTIONS = "options";
    exports.provideMarkdown = ({ options }) => [options, { provide: exports.Markdown, useValue: {} }];`,
  ),
  pair(
    "unread-flags",
    `${ROOT} class Orders { parent = inject(Orders, «{} ~ eval("({ skipSelf: true, optional: true })")»); } // here
    ${root("orders = inject(Orders);")} ${start()}`,
  ),
  pair(
    "provider-choice",
    `const NEXT = new InjectionToken("next");
    ${ROOT} class Orders { billing = inject(«Orders ~ inject(NEXT)»); } // here
    ${root("orders = inject(Orders);")}
    ${start("{ provide: NEXT, useValue: Orders }, process.env.PAID ? [] : { provide: NEXT, useValue: Injector }")}`,
  ),
  pair(
    "answered-by-element",
    `@Injectable() class Cart {}
    @Component({ selector: "cart-line", template: "" }) class Line { cart = inject(Cart); }
    @Injectable() class Broken { cart = inject(Cart); }
    @Component({ selector: "cart-panel", imports: [Line], providers: [«~ Cart»], template: "<cart-line />" })
    class Panel {}
    ${root("", 'imports: [Panel], template: "<cart-panel />"')}
    ${start("{ provide: Cart, useClass: Broken }")}`,
  ),
  pair(
    "unread-entry",
    `${CART}
    @Component({ selector: "app-aside", providers: [«~ ~ eval("Cart")»], template: "" }) class Aside {}
    ${root("cart = inject(Cart);", 'imports: [Aside], template: "<app-aside />"')}
    ${start('«~ eval("Cart") ~»')} // here`,
    UNRESOLVED,
  ),
  pair(
    "elements-above",
    `${CART}
    @Component({ selector: "cart-line", template: "" })
    class Line { cart = «inject(Cart) ~ inject(Injector, { skipSelf: true }).get(Cart)»; }
    ${root("", 'imports: [Line], providers: [«~ Cart»], template: "<cart-line />"')} ${start()}`,
    UNRESOLVED,
  ),
  pair(
    "unread-injector",
    `${CART}
    ${root('cart = Injector.create({ providers: [], «~ parent: eval("inject(Injector)")» }).get(Cart); own = inject(Injector);')} // here
    ${start("Cart")}`,
    UNRESOLVED,
  ),
  pair(
    "unread-platform",
    `${CART} ${root("cart = inject(Cart);")}
    const platform = (...providers) => platformServer([${PAGE}, ...providers]);
    async function main() { ${bootstrap("", '«platform() ~ eval("platform({ provide: Cart, useValue: {} })")»')} } // here`,
    UNRESOLVED,
  ),
  pair(
    "opened-as-dialog",
    `import { Dialog } from "@angular/cdk/dialog";
    ${CART}
    @Component({ selector: "app-checkout", template: "" }) class Checkout { cart = inject(Cart); }
    ${root(
      "dialog = inject(Dialog); pay() { «~ this.dialog.open(Checkout);» } // here\n",
      'imports: [Checkout], template: "«<app-checkout /> ~»", providers: [«~ Cart»]',
    )}
    ${start()}`,
    { packages: { "@angular/cdk": "21.2.0" } },
  ),
  pair(
    "unread-definition",
    `@Injectable(«~ eval('({ providedIn: "root" })') ~») class Cart {} // here
    @Injectable(«~ ~ eval('({ providedIn: "root" })')») class Other {}
    ${root("cart = inject(Cart);")} ${start()}`,
    UNRESOLVED,
  ),
  pair(
    "unread-definition",
    `import { ɵɵdefineInjectable } from "@angular/core";
    class Cart { «~ static ɵprov = ɵɵdefineInjectable({ token: Cart, providedIn: "root", factory: () => ({}) });» } // here
    ${root("cart = inject(Cart);")} ${start()}`,
    UNRESOLVED,
  ),

  // The order in which files load.
  pair(
    "lazy-order",
    `import { provideRouter } from "@angular/router";
    «import "./chart.js"; ~»
    ${root("")}
    ${start('provideRouter([{ path: "chart", loadComponent: () => import("./chart.js").then(({ Chart }) => Chart) }])')}
    ${UNMARKED_RING}`,
    { packages: { "@angular/router": "21.2.28" } },
  ),
  pair(
    "chunk-first",
    `«import "./chart.js"; ~»
    ${root('panels = [() => import("./chart-dialog.js"), () => import("./chart.js")];')} ${start()}
    ${UNMARKED_RING}`,
    { place: "src/chart.ts:1" },
  ),
  pair(
    "bundled-order",
    `${SHOWS_BOTH} ${UNMARKED_RING}
    // file angular.json
    «~ { "projects": {} }»`,
    BUNDLED,
  ),
  pair(
    "read-may-be-dropped",
    `${SHOWS_BOTH} ${ring('imports: [Chart], template: "«<app-chart /> ~»"', "open = () => Chart;")}
    ${workspace("@angular-devkit/build-angular:browser")}`,
    BUNDLED,
  ),
  pair(
    "undefined-is-used",
    `${SHOWS_BOTH} ${ring('«imports: [Chart], ~» template: "<app-chart />"', "«~ static shown = Chart;»")}${ESBUILD}`,
    BUNDLED,
  ),
  pair(
    "not-shown",
    `import { Chart } from "./chart.js"; import { Dialog } from "./chart-dialog.js";
    ${root("", 'imports: [Chart, «Dialog ~»], template: "<app-chart />«<app-dialog /> ~»"')} ${start()}
    ${ring()}${ESBUILD}`,
    BUNDLED,
  ),
];
