// All that a container's fixes see of this folder.
export * from "./change.js";
export * from "./container-fixes.js";
export * from "./defer.js";
export * from "./document.js";
export * from "./edit-point.js";
export * from "./members/class-users.js";
export * from "./members/getter.js";
export * from "./members/member.js";
export * from "./members/property.js";
export * from "./names/api-names.js";
export * from "./names/borrow.js";
export * from "./text/layout.js";
export * from "./text/text-edits.js";
export * from "./undefer.js";
export * from "./writer.js";
