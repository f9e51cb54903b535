// What containers share. A container imports this file, and no other file of the kit.
export * from "./annotations.js";
export * from "./components.js";
export * from "./missing-causes.js";
export * from "./on-demand/builder.js";
export * from "./on-demand/miss-causes.js";
export * from "./on-demand/phrases.js";
export * from "./on-demand/points.js";
export * from "./on-demand/registrations.js";
export * from "./on-demand/replacements.js";
export * from "./on-demand/request-log.js";
export * from "./on-demand/token-mentions.js";
export * from "./on-demand/unseen-providers.js";
export * from "./on-demand/written-calls.js";
export * from "./packages/models.js";
export * from "./packages/values.js";
export * from "./version.js";
