import type { PackageModel } from "../schema.js";

/** The module is not complete: it imports a `DiscoveryModule`, which is global in some releases. */
export const rabbitmq: PackageModel = {
  name: "@golevelup/nestjs-rabbitmq",
  versions: { from: 6, to: 9 },
  modules: [
    {
      names: ["RabbitMQModule.forRoot", "RabbitMQModule.forRootAsync"],
      provides: ["AmqpConnection", "AmqpConnectionManager"].map((token) => ({ token, waitsForOptions: true })),
      isGlobal: "0.global",
      source: "lib/rabbitmq.module.js",
    },
  ],
};
