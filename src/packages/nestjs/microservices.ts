import type { PackageModel } from "../schema.js";

export const microservices: PackageModel = {
  name: "@nestjs/microservices",
  versions: { from: 8, to: 12 },
  tokens: [{ names: ["CONTEXT"], forms: ["@nestjs/core#REQUEST"], source: "tokens.js" }],
  modules: [
    {
      names: ["ClientsModule", "ClientsModule.register", "ClientsModule.registerAsync"],
      provides: ["0.*.name", "0.clients.*.name"].map((at) => ({ token: { at }, isOptions: true })),
      isGlobal: "0.isGlobal",
      scenario: "nestjs/client-options-need-client",
      source: "module/clients.module.js",
    },
  ],
  arguments: [
    {
      names: ["MessagePattern", "EventPattern"],
      ifUndefined: "misbehaves",
      effect: "The handler is registered under another pattern, and never gets the messages that were meant.",
      source: "decorators/message-pattern.decorator.js",
    },
  ],
  lateFields: [{ decorator: "Client", source: "listeners-controller.js" }],
};
