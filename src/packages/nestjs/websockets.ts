import type { PackageModel } from "../schema.js";

export const websockets: PackageModel = {
  name: "@nestjs/websockets",
  versions: { from: 8, to: 12 },
  arguments: [
    {
      names: ["SubscribeMessage"],
      ifUndefined: "misbehaves",
      effect: "The handler never gets the message.",
      source: "decorators/subscribe-message.decorator.js",
    },
  ],
  lateFields: [
    {
      decorator: "WebSocketServer",
      scenario: "nestjs/copied-gateway-closure-misses-server",
      source: "web-sockets-controller.js",
    },
  ],
};
