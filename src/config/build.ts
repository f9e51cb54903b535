import * as v from "valibot";

/** The compilers of TypeScript. `tsc` stands for ts-node and ts-loader too, and `esbuild` for tsx. */
const COMPILERS = ["tsc", "swc", "esbuild", "bun", "babel", "oxc", "node", "angular"] as const;
export type Compiler = (typeof COMPILERS)[number];

const BUNDLERS = ["none", "webpack", "rspack", "vite", "rollup", "esbuild", "bun"] as const;
export type Bundler = (typeof BUNDLERS)[number];

const settings = v.strictObject({
  compiler: v.pipe(v.picklist(COMPILERS), v.description("What compiles the application.")),
  bundler: v.pipe(v.picklist(BUNDLERS), v.description("What joins the compiled files.")),
  modules: v.pipe(v.picklist(["commonjs", "esm"]), v.description("The module system that the compiled files use.")),
  emitDecoratorMetadata: v.pipe(
    v.boolean(),
    v.description("Whether the compiler emits the types of decorated members."),
  ),
  strictNullChecks: v.pipe(
    v.boolean(),
    v.description("Whether the emitted type of `X | undefined` is `Object`, and not `X`."),
  ),
  verbatimModuleSyntax: v.pipe(
    v.boolean(),
    v.description("Whether the compiler keeps every import but `import type`."),
  ),
  target: v.pipe(v.string(), v.description("The edition of JavaScript that the compiler emits, such as `es2022`.")),
});

export const buildSchema = v.partial(settings);

export type BuildOverrides = v.InferOutput<typeof buildSchema>;
