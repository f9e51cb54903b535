import type { ModuleFact, PackageModel } from "../schema.js";

const source = "dist/bull.module.js";

function registration(method: string, tokenFunction: string): ModuleFact {
  return {
    names: [`BullModule.${method}`, `BullModule.${method}Async`],
    provides: [
      {
        token: { call: tokenFunction, with: ["*.name"] },
        waitsForOptions: true,
        needs: [{ call: "getSharedConfigToken", with: ["*.configKey"] }],
      },
    ],
    isComplete: true,
    source,
  };
}

/** The two packages differ only in the name of their shared settings, and in flows. */
function queues(name: string, sharedConfig: string): PackageModel {
  return {
    name,
    versions: { from: "0.1", to: 12 },
    tokens: [
      { names: ["JOB_REF"], forms: ["@nestjs/core#REQUEST"], source: "dist/bull.tokens.js" },
      {
        names: ["InjectQueue", "getQueueToken"],
        forms: ["'BullQueue_{0}'", "'BullQueue_default'"],
        source: "dist/decorators/inject-queue.decorator.js",
      },
      {
        names: ["InjectFlowProducer", "getFlowProducerToken"],
        forms: ["'BullFlowProducer_{0}'", "'BullFlowProducer_default'"],
        source,
      },
      {
        names: ["getSharedConfigToken"],
        forms: [`'${sharedConfig}({0})'`, `'${sharedConfig}(default)'`],
        source: "dist/utils/get-shared-config-token.util.js",
      },
      {
        names: ["BULL_CONFIG_DEFAULT_TOKEN"],
        forms: [`'${sharedConfig}(default)'`],
        source: "dist/utils/get-shared-config-token.util.js",
      },
    ],
    modules: [
      { names: ["BullModule"], isComplete: true, source },
      {
        names: ["BullModule.forRoot", "BullModule.forRootAsync"],
        provides: [
          { token: { call: "getSharedConfigToken", with: ["0"] }, isOptions: true },
          "'BULLMQ_EXTRA_OPTIONS'",
          // It comes with the first queue, in a global module.
          "BullRegistrar",
          { token: { at: "*.useClass" } },
        ],
        isGlobal: true,
        isComplete: true,
        scenario: "nestjs/bullmq-options-need-queue",
        source,
      },
      registration("registerQueue", "getQueueToken"),
      registration("registerFlowProducer", "getFlowProducerToken"),
    ],
    arguments: [
      {
        names: ["InjectQueue", "InjectFlowProducer"],
        at: ["0"],
        ifUndefined: "fails-at-start",
        effect:
          '`{callee}` asks for the one named "default" instead. Unless there is one, NestJS refuses to start: "Nest can\'t resolve dependencies".',
        scenario: "nestjs/inject-queue-name-declared-in-module-file",
        source: "dist/decorators/inject-queue.decorator.js",
      },
      {
        names: ["Processor"],
        at: ["0", "0.name"],
        ifUndefined: "fails-at-start",
        effect: "`{callee}` looks for the default queue instead. Unless there is one, start-up fails.",
        scenario: "nestjs/processor-name-still-loading",
        source: "dist/bull.explorer.js",
      },
      {
        names: ["BullModule.registerQueue", "BullModule.registerQueueAsync"],
        at: ["*.name"],
        ifUndefined: "misbehaves",
        effect:
          "The default queue is registered in its place, so whoever injects the queue that was meant stops start-up.",
        scenario: "nestjs/queue-name-undefined-on-both-sides",
        source: "dist/bull.providers.js",
      },
    ],
  };
}

export const bull = queues("@nestjs/bull", "BULL_CONFIG");
export const bullmq = queues("@nestjs/bullmq", "BULLMQ_CONFIG");
