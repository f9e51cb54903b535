import type { PackageModel } from "../schema.js";
import { classValidator } from "./class-validator.js";
import { mikroOrm } from "./mikro-orm.js";
import { typeorm } from "./typeorm.js";
import { zod } from "./zod.js";

export const DATA_MODELS: PackageModel[] = [classValidator, mikroOrm, typeorm, zod];
