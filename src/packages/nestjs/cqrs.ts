import type { PackageModel } from "../schema.js";

const provides = ["CommandBus", "QueryBus", "EventBus", "UnhandledExceptionBus", "EventPublisher"].map((token) => ({
  token,
  waitsForOptions: true,
}));

export const cqrs: PackageModel = {
  name: "@nestjs/cqrs",
  versions: { from: 7, to: 12 },
  modules: [
    { names: ["CqrsModule"], provides, isComplete: true, source: "dist/cqrs.module.js" },
    {
      names: ["CqrsModule.forRoot", "CqrsModule.forRootAsync"],
      provides: [...provides, { token: "CQRS_MODULE_OPTIONS", isOptions: true }],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/cqrs-options-need-command-bus",
      source: "dist/cqrs.module.js",
    },
  ],
  arguments: [
    {
      names: ["CommandHandler", "QueryHandler"],
      at: ["0"],
      ifUndefined: "throws",
      versions: { from: 9 },
      effect: "`{callee}` throws a TypeError with no message.",
      scenario: "nestjs/cqrs-command-declared-beside-handler-list",
      source: "dist/decorators/command-handler.decorator.js",
    },
    {
      names: ["EventsHandler"],
      at: ["*"],
      ifUndefined: "throws",
      versions: { from: 9 },
      effect: "`{callee}` throws a TypeError with no message.",
      scenario: "nestjs/cqrs-event-still-loading",
      source: "dist/decorators/events-handler.decorator.js",
    },
    {
      names: ["EventsHandler"],
      at: ["*"],
      ifUndefined: "fails-at-start",
      versions: { to: 7 },
      effect: "`CqrsModule` reads the name of each handler's event, and throws a TypeError at start-up.",
      scenario: "nestjs/cqrs-7-event-still-loading",
      source: "dist/event-bus.js",
    },
  ],
};
