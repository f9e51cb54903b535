import type { PackageModel } from "../schema.js";

/** The tokens that only the injector of an opened dialog, sheet or snack bar has. */
const CDK_DIALOG = ["DialogRef", "DIALOG_DATA"];
const MATERIAL_DIALOG = [
  ...["MatDialogRef", "MAT_DIALOG_DATA", "MatBottomSheetRef", "MAT_BOTTOM_SHEET_DATA"],
  ...["MatSnackBarRef", "MAT_SNACK_BAR_DATA"],
];
const ONLY_IN_DIALOG =
  "`{name}` is there only for a component that a service has opened. Ask with `{ optional: true }`, or do not show the component by a template or a route.";
const IN_TEMPLATE = "angular/angular-dialog-component-shown-in-template";
const NO_ADAPTER = "angular/angular-datepicker-without-adapter";

/** The directives that throw without a date adapter, by their selectors. They ask for it as optional. */
const DATE_DIRECTIVES = {
  MatDatepicker: "mat-datepicker",
  MatDatepickerInput: "input[matDatepicker]",
  MatDateRangePicker: "mat-date-range-picker",
  MatCalendar: "mat-calendar",
};

/** The directives that applications inject, by their selectors. They need nothing. */
const INJECTED_DIRECTIVES = {
  MatFormField: "mat-form-field",
  MatPaginator: "mat-paginator",
  MatSort: "[matSort]",
  MatStepper: "mat-stepper",
  MatTable: "mat-table, table[mat-table]",
};

export const cdk: PackageModel = {
  name: "@angular/cdk",
  modules: [{ names: ["*"], isComplete: true, source: "fesm2022" }],
  advice: [{ on: "missing", names: CDK_DIALOG, text: ONLY_IN_DIALOG, source: "fesm2022/dialog.mjs" }],
  services: [
    ...CDK_DIALOG.map((token) => ({ token, needsProvider: true, source: "fesm2022/dialog.mjs" })),
    {
      token: "Dialog",
      needs: ["DEFAULT_DIALOG_CONFIG", "OverlayContainer", "DIALOG_SCROLL_STRATEGY"],
      isProvidedInRoot: true,
      source: "fesm2022/dialog.mjs",
    },
  ],
};

export const material: PackageModel = {
  name: "@angular/material",
  modules: [
    {
      names: ["provideNativeDateAdapter", "MatNativeDateModule", "NativeDateModule"],
      provides: ["DateAdapter"],
      isComplete: true,
      scenario: `${NO_ADAPTER}-ok`,
    },
    { names: ["*"], isComplete: true, scenario: NO_ADAPTER },
  ],
  directives: [
    ...Object.entries(DATE_DIRECTIVES).map(([name, selector]) => ({
      names: [name, "MatDatepickerModule"],
      selector,
      requires: ["DateAdapter"],
      scenario: NO_ADAPTER,
    })),
    ...Object.entries(INJECTED_DIRECTIVES).map(([name, selector]) => ({
      names: [name, `${name}Module`],
      selector,
      scenario: "angular/root-service-injects-directive-of-package",
    })),
  ],
  advice: [{ on: "missing", names: MATERIAL_DIALOG, text: ONLY_IN_DIALOG, scenario: IN_TEMPLATE }],
  services: [
    ...MATERIAL_DIALOG.map((token) => ({ token, needsProvider: true, scenario: IN_TEMPLATE })),
    { token: "DateAdapter", scenario: NO_ADAPTER },
    {
      token: "MatDialog",
      needs: ["MAT_DIALOG_DEFAULT_OPTIONS", "MAT_DIALOG_SCROLL_STRATEGY", "@angular/cdk#Dialog"],
      isProvidedInRoot: true,
      source: "fesm2022/dialog.mjs",
    },
    {
      token: "MatBottomSheet",
      needs: ["MAT_BOTTOM_SHEET_DEFAULT_OPTIONS", "@angular/cdk#Dialog"],
      isProvidedInRoot: true,
      source: "fesm2022/bottom-sheet.mjs",
    },
    {
      token: "MatSnackBar",
      needs: ["MAT_SNACK_BAR_DEFAULT_OPTIONS"],
      isProvidedInRoot: true,
      source: "fesm2022/snack-bar.mjs",
    },
    {
      token: "MatIconRegistry",
      needs: ["@angular/common#HttpClient", "@angular/core#ErrorHandler"],
      isProvidedInRoot: true,
      source: "fesm2022/_icon-registry-chunk.mjs",
    },
  ],
};

export const dateAdapters: PackageModel[] = [
  ["date-fns", "provideDateFnsAdapter", "MatDateFnsModule", "DateFnsModule"],
  ["luxon", "provideLuxonDateAdapter", "MatLuxonDateModule", "LuxonDateModule"],
  ["moment", "provideMomentDateAdapter", "MatMomentDateModule", "MomentDateModule"],
].map(([library, ...names]) => ({
  name: `@angular/material-${library}-adapter`,
  modules: [
    {
      names,
      provides: ["@angular/material#DateAdapter"],
      isComplete: true,
      source: `fesm2022/material-${library}-adapter.mjs`,
    },
  ],
}));

export const datetimeAdapter: PackageModel = {
  name: "@ng-matero/extensions-date-fns-adapter",
  versions: { from: 18, to: 22 },
  modules: [
    {
      names: ["provideDateFnsDatetimeAdapter", "MtxDateFnsDatetimeModule"],
      provides: [
        "@angular/material#DateAdapter",
        "@ng-matero/extensions#DatetimeAdapter",
        "@ng-matero/extensions#MTX_DATETIME_FORMATS",
      ],
      isComplete: true,
      source: "fesm2022/extensions-date-fns-adapter.mjs",
    },
  ],
};
