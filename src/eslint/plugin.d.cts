// The published types of `di-cycles/eslint`, which is one CommonJS file for both kinds of config.
import type { ESLint, Linter } from "eslint";

declare const plugin: Omit<ESLint.Plugin, "configs"> & { configs: { recommended: Linter.Config } };

export = plugin;
