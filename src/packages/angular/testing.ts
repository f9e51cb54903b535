import type { PackageModel } from "../schema.js";

/** A directive or pipe of a package, with a token that it injects and that a testing module often lacks. */
export interface PackageDirective {
  package: string;
  name: string;
  /** The exports through which a template gets it. */
  importedAs: string[];
  decorator: "Directive" | "Pipe";
  options: Record<string, string>;
  injects: string;
}

export const PACKAGE_DIRECTIVES: PackageDirective[] = [
  {
    package: "@angular/router",
    name: "RouterLink",
    importedAs: ["RouterLink", "RouterModule", "RouterTestingModule"],
    decorator: "Directive",
    options: { selector: "[routerLink]" },
    injects: "ActivatedRoute",
  },
  {
    package: "@ngx-translate/core",
    name: "TranslatePipe",
    importedAs: ["TranslatePipe", "TranslateModule"],
    decorator: "Pipe",
    options: { name: "translate" },
    injects: "TranslateService",
  },
  {
    package: "@ngx-translate/core",
    name: "TranslateDirective",
    importedAs: ["TranslateDirective", "TranslateModule"],
    decorator: "Directive",
    options: { selector: "[translate],[ngx-translate]" },
    injects: "TranslateService",
  },
];

/** By token, the providers that its package offers for tests. */
export const USUAL_STAND_INS = new Map([
  ["@angular/router#ActivatedRoute", "provideRouter([])"],
  ["@angular/common#HttpClient", "provideHttpClient(), provideHttpClientTesting()"],
  ["@angular/common#HttpTestingController", "provideHttpClientTesting()"],
  ["@ngrx/store#Store", "provideMockStore()"],
  ["@ngrx/store#MockStore", "provideMockStore()"],
]);

/** Tokens that only a call which opens an overlay provides, for the component within. */
function openedBy(name: string, source: string, ...opened: [call: string, tokens: string[]][]): PackageModel {
  return {
    name,
    modules: opened.map(([call, provides]) => ({ names: [call], provides, source })),
    services: opened.flatMap(([, tokens]) => tokens.map((token) => ({ token, source }))),
  };
}

const ROUTER_SOURCE = "fesm2022/testing.mjs";
const HTTP_SOURCE = "fesm2022/http-testing.mjs";
const STORE_SOURCE = "fesm2022/ngrx-store-testing.mjs";
const HTTP_TESTING = ["HttpBackend", "HttpTestingController"];

/**
 * The facts that hold within a testing module, which come before the other models. An application always has its
 * router, and opens its dialogs itself, so these tokens can be missing only in a spec.
 */
export const TESTING_MODELS: PackageModel[] = [
  {
    name: "@angular/router",
    modules: [
      {
        names: ["provideRouter", "RouterModule.forRoot", "RouterTestingModule", "RouterTestingModule.withRoutes"],
        provides: ["Router", "ActivatedRoute"],
        isComplete: true,
        source: ROUTER_SOURCE,
      },
    ],
    services: [{ token: "ActivatedRoute", scenario: "angular/spec-router-link-without-provide-router" }],
  },
  {
    name: "@angular/common",
    modules: [
      { names: ["provideHttpClientTesting"], provides: HTTP_TESTING, isComplete: true, source: HTTP_SOURCE },
      {
        names: ["HttpClientTestingModule"],
        provides: ["HttpClient", "HttpHandler", ...HTTP_TESTING],
        isComplete: true,
        source: HTTP_SOURCE,
      },
    ],
    services: [{ token: "HttpTestingController", source: HTTP_SOURCE }],
  },
  {
    name: "@ngrx/store",
    modules: [
      {
        names: ["provideMockStore"],
        provides: ["Store", "MockStore", "ReducerManager"],
        isComplete: true,
        source: STORE_SOURCE,
      },
    ],
    services: [{ token: "MockStore", source: STORE_SOURCE }],
  },
  {
    name: "@ngrx/effects",
    modules: [
      {
        names: ["provideMockActions"],
        provides: ["Actions"],
        isComplete: true,
        source: "fesm2022/ngrx-effects-testing.mjs",
      },
    ],
  },
  openedBy(
    "@angular/material",
    "fesm2022/dialog.mjs",
    ["MatDialog.open", ["MAT_DIALOG_DATA", "MatDialogRef"]],
    ["MatBottomSheet.open", ["MAT_BOTTOM_SHEET_DATA", "MatBottomSheetRef"]],
    ["MatSnackBar.openFromComponent", ["MAT_SNACK_BAR_DATA", "MatSnackBarRef"]],
  ),
  openedBy("@angular/cdk", "fesm2022/dialog.mjs", ["Dialog.open", ["DIALOG_DATA", "DialogRef"]]),
  openedBy(
    "@ng-bootstrap/ng-bootstrap",
    "fesm2022/ng-bootstrap-ng-bootstrap-modal.mjs",
    ["NgbModal.open", ["NgbActiveModal"]],
    ["NgbOffcanvas.open", ["NgbActiveOffcanvas"]],
  ),
];
