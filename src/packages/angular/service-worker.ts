import type { PackageModel } from "../schema.js";

const source = "fesm2022/service-worker.mjs";
const SERVICES = ["SwPush", "SwUpdate"];

export const serviceWorker: PackageModel = {
  name: "@angular/service-worker",
  modules: [
    {
      names: ["provideServiceWorker", "ServiceWorkerModule.register"],
      provides: [...SERVICES, "SwRegistrationOptions"],
      isComplete: true,
      source,
    },
    { names: ["ServiceWorkerModule"], provides: SERVICES, isComplete: true, source },
  ],
  services: SERVICES.map((token) => ({ token, needs: ["SwRegistrationOptions"], source })),
};
