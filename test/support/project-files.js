// The files that every project of one build has in common, so that no scenario repeats them.
import { json } from "./files.js";

export const BUILDS = ["tsc-cjs", "tsc-esm", "swc-cjs", "swc-esm"];

const withoutNulls = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null));

/** In `packages` and `compilerOptions`, null removes an entry. */
export function projectFiles({ container, build = "tsc-cjs", packages = {}, compilerOptions = {} }) {
  const esm = build.endsWith("-esm");
  const files = {
    "package.json": json({
      name: "app",
      private: true,
      ...(esm && { type: "module" }),
      scripts: { start: "node dist/main.js" },
      dependencies: withoutNulls(packages),
    }),
    "tsconfig.json": json({
      compilerOptions: withoutNulls({
        target: "ES2022",
        module: "nodenext",
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        useDefineForClassFields: false,
        skipLibCheck: true,
        rootDir: "src",
        outDir: "dist",
        ...compilerOptions,
      }),
      include: ["src"],
    }),
  };
  if (build.startsWith("swc")) {
    files[".swcrc"] = json({
      module: { type: esm ? "es6" : "commonjs" },
      jsc: {
        target: "es2022",
        parser: { syntax: "typescript", decorators: true },
        transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        keepClassNames: true,
      },
    });
    if (container === "nestjs") files["nest-cli.json"] = json({ compilerOptions: { builder: "swc" } });
  }
  return files;
}

const MAIN_ENDING = `  console.log("BOOTED");
}
main().catch((error) => console.log(\`FAILED: \${String(error.message).replace(/\\s+/g, " ")}\`));
`;

/** Where a file ends with `async function main() {…}`, adds the lines that call it and report the outcome. */
export function completeMain(text) {
  const endsWithMain = /^async function main\(\) \{\r?\n(?:(?:[ \t].*)?\r?\n)*\}\s*$(?![^])/m.test(text);
  return endsWithMain ? text.replace(/\}\s*$/, () => MAIN_ENDING) : text;
}
