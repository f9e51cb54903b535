import type { PackageModel } from "../schema.js";

export const eventEmitter: PackageModel = {
  name: "@nestjs/event-emitter",
  versions: { from: 1, to: 12 },
  tokens: [{ names: ["EventEmitter2"], forms: ["eventemitter2#EventEmitter2"], source: "dist/index.js" }],
  modules: [
    {
      names: ["EventEmitterModule.forRoot"],
      // One class goes by all four names.
      provides: [
        "EventEmitter2",
        "eventemitter2#EventEmitter2",
        "eventemitter2#default",
        "eventemitter2#default.EventEmitter2",
        "EventEmitterReadinessWatcher",
      ],
      isGlobal: "0.global",
      isGlobalByDefault: true,
      needsNoOptions: true,
      isComplete: true,
      source: "dist/event-emitter.module.js",
    },
  ],
  arguments: [
    {
      names: ["OnEvent"],
      at: ["0", "0.*"],
      ifUndefined: "misbehaves",
      effect: "The method never hears the event. With `wildcard` on, start-up fails.",
      scenario: "nestjs/on-event-name-still-loading",
      source: "dist/event-subscribers.loader.js",
    },
  ],
};
