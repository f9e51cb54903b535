import type { PackageModel } from "../schema.js";

export const schedule: PackageModel = {
  name: "@nestjs/schedule",
  versions: { from: 1, to: 12 },
  modules: [
    {
      names: ["ScheduleModule.forRoot", "ScheduleModule.forRootAsync"],
      provides: ["SchedulerRegistry"],
      isGlobal: true,
      needsNoOptions: true,
      isComplete: true,
      scenario: "nestjs/schedule-options-need-registry",
      source: "dist/schedule.module.js",
    },
  ],
  arguments: [
    {
      names: ["Cron"],
      at: ["0"],
      ifUndefined: "fails-at-start",
      effect: "The job has no schedule, so `ScheduleModule` throws at start-up.",
      scenario: "nestjs/cron-time-still-loading",
      source: "dist/scheduler.orchestrator.js",
    },
  ],
};
