import type { PackageModel } from "../schema.js";

const source = "fesm2022/ngx-formly-core.mjs";

export const formly: PackageModel = {
  name: "@ngx-formly/core",
  versions: { from: 6, to: 11 },
  modules: [
    { names: ["provideFormlyCore", "FormlyModule.forRoot"], provides: ["FormlyConfig"], isComplete: true, source },
    {
      names: ["provideFormlyConfig", "FormlyModule.forChild", "FormlyModule", "FormlyForm", "FormlyField"],
      isComplete: true,
      source,
    },
  ],
  services: [
    { token: "FormlyConfig", needs: [], isProvidedInRoot: true, source },
    { token: "FormlyFormBuilder", needs: ["FormlyConfig"], isProvidedInRoot: true, versions: { to: 6 }, source },
    {
      token: "FormlyFormBuilder",
      needs: ["FormlyConfig", "FORMLY_CONFIG"],
      isProvidedInRoot: true,
      versions: { from: 7 },
      source,
    },
  ],
};
