/** What can turn TypeScript into JavaScript. `tsc` stands for ts-node and ts-loader too, and `esbuild` for tsx. */
export const COMPILERS = ["tsc", "swc", "esbuild", "bun", "babel", "oxc", "angular"] as const;
export type Compiler = (typeof COMPILERS)[number];

/** What can join the compiled files. */
export const BUNDLERS = ["none", "webpack", "rspack", "vite", "rollup", "esbuild", "bun"] as const;
export type Bundler = (typeof BUNDLERS)[number];
