import type { PackageModel } from "../schema.js";

export const ngxToastr: PackageModel = {
  name: "ngx-toastr",
  modules: [
    {
      names: ["provideToastr", "ToastrModule.forRoot"],
      provides: ["TOAST_CONFIG"],
      isComplete: true,
      source: "fesm2022/ngx-toastr.mjs",
    },
  ],
  services: [
    {
      token: "ToastrService",
      needs: ["TOAST_CONFIG", "OverlayContainer", "@angular/core#ApplicationRef"],
      isProvidedInRoot: true,
      scenario: "angular/angular-19-error-handler-injects-toastr",
    },
  ],
};
