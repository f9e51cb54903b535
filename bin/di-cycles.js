#!/usr/bin/env node
import module from "node:module";

// From version 22, Node can keep the code that it compiles, which shortens the next start.
if (!process.argv.includes("--no-cache")) module.enableCompileCache?.();

// Only --debug shows a stack, and so no other run pays for reading the source maps.
if (process.argv.includes("--debug")) process.setSourceMapsEnabled(true);

const { main } = await import("../dist/cli.js");
await main(process.argv);
