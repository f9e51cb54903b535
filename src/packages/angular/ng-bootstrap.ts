import type { PackageModel } from "../schema.js";

export const ngBootstrap: PackageModel = {
  name: "@ng-bootstrap/ng-bootstrap",
  services: [
    {
      token: "NgbModal",
      needs: ["NgbModalConfig"],
      isProvidedInRoot: true,
      source: "fesm2022/ng-bootstrap-ng-bootstrap-modal.mjs",
    },
  ],
};
