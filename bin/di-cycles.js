#!/usr/bin/env node
import module from "node:module";

// From version 22, Node can keep the code that it compiles, which shortens the next start.
if (!process.argv.includes("--no-cache")) module.enableCompileCache?.();

const { main } = await import("../dist/cli.js");
await main(process.argv);
