import type { PackageModel } from "../schema.js";

const source = "fesm2022/angular-oauth2-oidc.mjs";

export const angularOauth2Oidc: PackageModel = {
  name: "angular-oauth2-oidc",
  modules: [
    { names: ["provideOAuthClient", "OAuthModule.forRoot"], provides: ["OAuthService", "OAuthStorage"], source },
  ],
  services: [
    {
      token: "OAuthService",
      needs: ["@angular/common#HttpClient", "OAuthStorage", "AuthConfig"],
      source,
    },
  ],
};
