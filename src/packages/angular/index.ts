import type { PackageModel } from "../schema.js";
import { angularJwt } from "./angular-jwt.js";
import { angularOauth2Oidc } from "./angular-oauth2-oidc.js";
import { apolloAngular } from "./apollo-angular.js";
import { delonTheme } from "./delon.js";
import { formly } from "./formly.js";
import { common, core, forms, platformBrowser, router } from "./framework.js";
import { hotToast } from "./hot-toast.js";
import { inMemoryWebApi } from "./in-memory-web-api.js";
import { cdk, dateAdapters, datetimeAdapter, material } from "./material.js";
import { ngBootstrap } from "./ng-bootstrap.js";
import { ngrxEffects, ngrxRouterStore, ngrxStore, ngrxStoreDevtools } from "./ngrx.js";
import { ngxMarkdown } from "./ngx-markdown.js";
import { ngxPermissions } from "./ngx-permissions.js";
import { ngxToastr } from "./ngx-toastr.js";
import { ngxTranslate, ngxTranslateHttpLoader } from "./ngx-translate.js";
import { ngxs } from "./ngxs.js";
import { serviceWorker } from "./service-worker.js";
import { transloco } from "./transloco.js";
import { widgets } from "./widgets.js";

export const ANGULAR_MODELS: PackageModel[] = [
  ...[core, common, platformBrowser, router, forms],
  ...[ngrxStore, ngrxEffects, ngrxRouterStore, ngxs],
  ...[ngxTranslate, ngxTranslateHttpLoader, ...transloco],
  ...[angularJwt, ngxToastr],
];

export const ANGULAR_STAND_INS: PackageModel[] = [
  cdk,
  material,
  ...dateAdapters,
  angularOauth2Oidc,
  apolloAngular,
  datetimeAdapter,
  delonTheme,
  formly,
  hotToast,
  inMemoryWebApi,
  ngBootstrap,
  ngrxStoreDevtools,
  ngxMarkdown,
  ngxPermissions,
  serviceWorker,
  ...widgets,
];
