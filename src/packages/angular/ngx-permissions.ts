import type { PackageModel } from "../schema.js";

const source = "fesm2022/ngx-permissions.mjs";
const SERVICES = [
  "NgxPermissionsService",
  "NgxRolesService",
  "NgxPermissionsConfigurationService",
  "NgxPermissionsGuard",
];

export const ngxPermissions: PackageModel = {
  name: "ngx-permissions",
  versions: { from: 13, to: 19 },
  modules: [
    {
      names: ["NgxPermissionsModule.forRoot", "NgxPermissionsModule.forChild"],
      provides: SERVICES,
      isComplete: true,
      source,
    },
    { names: ["*"], isComplete: true, source },
  ],
  directives: [
    {
      names: ["NgxPermissionsDirective", "NgxPermissionsModule"],
      selector: "[ngxPermissionsOnly], [ngxPermissionsExcept]",
      requires: ["NgxPermissionsService"],
      source,
    },
  ],
  services: SERVICES.map((token) => ({ token, source })),
};
