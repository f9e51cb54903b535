import type { PackageModel } from "../schema.js";
import { angularJwt } from "./angular-jwt.js";
import { angularOauth2Oidc } from "./angular-oauth2-oidc.js";
import { apolloAngular } from "./apollo-angular.js";
import { common, core, forms, platformBrowser, router } from "./framework.js";
import { cdk, dateAdapters, material } from "./material.js";
import { ngBootstrap } from "./ng-bootstrap.js";
import { ngrxEffects, ngrxRouterStore, ngrxStore } from "./ngrx.js";
import { ngxToastr } from "./ngx-toastr.js";
import { ngxTranslate, ngxTranslateHttpLoader } from "./ngx-translate.js";
import { ngxs } from "./ngxs.js";
import { transloco } from "./transloco.js";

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
  ngBootstrap,
];
