import type { PackageModel } from "../schema.js";

export const angularJwt: PackageModel = {
  name: "@auth0/angular-jwt",
  modules: [
    {
      names: ["JwtModule.forRoot"],
      provides: [
        "JwtHelperService",
        "JWT_OPTIONS",
        { token: "@angular/common#HTTP_INTERCEPTORS", isMulti: true, needs: ["JWT_OPTIONS"] },
      ],
      providersAt: ["0.jwtOptionsProvider"],
      isComplete: true,
      scenario: "angular/jwt-interceptor-needs-sender",
    },
  ],
  services: [
    { token: "JwtHelperService", needs: ["JWT_OPTIONS"], scenario: "angular/angular-jwt-options-need-jwt-helper" },
  ],
};
