import type { Container } from "../container.js";
import { beanContainer } from "./bean-container.js";
import { optionsSchema, settingsOf } from "./options.js";

export { custom } from "./custom.js";

export const spring: Container = beanContainer("spring", optionsSchema, settingsOf);
