import type { PackageModel } from "../schema.js";

export const ANGULAR_MODELS: PackageModel[] = [];
