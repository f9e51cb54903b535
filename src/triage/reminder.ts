import type { Site } from "../base/site.js";

/** Something that the user wrote to accept a finding, and that has no effect. */
export interface Reminder {
  kind: "unused-suppression" | "invalid-suppression" | "stale-baseline-entry";
  site: Site;
  message: string;
}
