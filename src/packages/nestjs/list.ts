import type { PackageModel } from "../schema.js";
import { jwt } from "./jwt.js";

export const NESTJS_MODELS: PackageModel[] = [jwt];
