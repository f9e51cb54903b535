import type { PackageModel } from "../schema.js";

export const cdk: PackageModel = {
  name: "@angular/cdk",
  services: [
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
  services: [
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
