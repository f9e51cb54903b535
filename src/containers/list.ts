import { angular } from "./angular/index.js";
import type { Container } from "./container.js";
import { inversify } from "./inversify/index.js";
import { midway } from "./midway/index.js";
import { nestjs } from "./nestjs/index.js";
import { custom, spring } from "./spring/index.js";
import { tsyringe } from "./tsyringe/index.js";
import { typedi } from "./typedi/index.js";

export const containers: readonly Container[] = [nestjs, angular, inversify, tsyringe, typedi, midway, spring, custom];
