import type { PackageModel } from "../schema.js";

export const mailer: PackageModel = {
  name: "@nestjs-modules/mailer",
  versions: { from: "1.4", to: 2 },
  modules: [
    { names: ["MailerModule"], isComplete: true, source: "dist/mailer.module.js" },
    {
      names: ["MailerModule.forRoot", "MailerModule.forRootAsync"],
      provides: [
        ...["MailerService", "MailerBatchService", "MailerHealthIndicator"].map((token) => ({
          token,
          waitsForOptions: true,
        })),
        "MailerEventService",
      ],
      isGlobal: true,
      isComplete: true,
      source: "dist/mailer-core.module.js",
    },
  ],
};
