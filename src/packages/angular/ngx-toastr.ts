import type { PackageModel } from "../schema.js";

export const ngxToastr: PackageModel = {
  name: "ngx-toastr",
  modules: [
    {
      names: [
        "provideToastr",
        "ToastrModule.forRoot",
        "ToastNoAnimationModule.forRoot",
        "ToastrComponentlessModule.forRoot",
      ],
      provides: ["TOAST_CONFIG"],
      isComplete: true,
      source: "fesm2022/ngx-toastr.mjs",
    },
    { names: ["*"], isComplete: true, source: "fesm2022/ngx-toastr.mjs" },
  ],
  services: [
    { token: "TOAST_CONFIG", scenario: "angular/toastr-without-its-config" },
    {
      token: "ToastrService",
      needs: ["TOAST_CONFIG", "OverlayContainer", "@angular/core#ApplicationRef"],
      requires: ["TOAST_CONFIG"],
      isProvidedInRoot: true,
      scenario: "angular/angular-19-error-handler-injects-toastr",
    },
  ],
};
