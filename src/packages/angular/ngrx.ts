import type { PackageModel } from "../schema.js";

export const ngrxStore: PackageModel = {
  name: "@ngrx/store",
  modules: [
    {
      names: ["provideStore", "StoreModule.forRoot"],
      provides: [
        { token: "Store", waitsForOptions: true, isCreatedAtStart: true },
        { token: "ReducerManager", waitsForOptions: true },
        "USER_PROVIDED_META_REDUCERS",
      ],
      isComplete: true,
      scenario: "angular/meta-reducer-needs-store",
    },
    { names: ["provideState", "StoreModule.forFeature"], isComplete: true, source: "fesm2022/ngrx-store.mjs" },
  ],
  services: [
    { token: "Store", needs: ["ReducerManager"], scenario: "angular/angular-package-provide-function-absent" },
    {
      token: "ReducerManager",
      needs: ["META_REDUCERS", "USER_PROVIDED_META_REDUCERS"],
      scenario: "angular/meta-reducer-needs-store",
    },
  ],
};

export const ngrxEffects: PackageModel = {
  name: "@ngrx/effects",
  modules: [
    {
      names: ["provideEffects", "EffectsModule.forRoot", "EffectsModule.forFeature"],
      createsAt: ["*"],
      isComplete: true,
      scenario: "angular/effects-class-reaches-cycle",
    },
  ],
};

export const ngrxRouterStore: PackageModel = {
  name: "@ngrx/router-store",
  modules: [
    {
      names: ["provideRouterStore", "StoreRouterConnectingModule.forRoot"],
      provides: [{ token: "RouterStateSerializer", useClass: "0.serializer" }],
      isComplete: true,
      source: "fesm2022/ngrx-router-store.mjs",
    },
  ],
};

export const ngrxStoreDevtools: PackageModel = {
  name: "@ngrx/store-devtools",
  modules: [
    {
      names: ["provideStoreDevtools", "StoreDevtoolsModule.instrument"],
      provides: ["StoreDevtools", "@ngrx/store#StateObservable", "@ngrx/store#ReducerManagerDispatcher"],
      isComplete: true,
      source: "fesm2022/ngrx-store-devtools.mjs",
    },
  ],
};
