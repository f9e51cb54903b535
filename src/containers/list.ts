import type { Container } from "./container.js";
import { nestjs } from "./nestjs/index.js";
import { custom, spring } from "./spring/index.js";

export const containers: readonly Container[] = [nestjs, spring, custom];
