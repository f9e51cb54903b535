// Starts Spring-style applications on real Spring, as Java programs with the same beans.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { promisify } from "node:util";
import { withFolder } from "../../support/files.js";
import { toJava } from "./java-source.js";
import { readGraph } from "./read-graph.js";

const run = promisify(execFile);

const DEBIAN_PACKAGES =
  "default-jdk-headless libspring-{context,aop,transaction,expression}-java libcglib-java libobjenesis-java " +
  "libaopalliance-java libgeronimo-annotation-1.3-spec-java";
const JARS = [
  ...["core", "beans", "context", "aop", "expression", "transaction"].map((name) => `spring3-${name}`),
  ...["cglib", "asm-all", "objenesis", "aopalliance", "commons-logging", "geronimo-annotation-1.3-spec"],
].map((name) => `/usr/share/java/${name}.jar`);
const CLASS_PATH = ["-cp", [".", ...JARS].join(delimiter)];
// Debian's cglib writes stack maps which a current JVM's verifier refuses.
const JVM_FLAGS = [
  "--add-opens=java.base/java.lang=ALL-UNNAMED",
  "-XX:+UnlockDiagnosticVMOptions",
  "-XX:-BytecodeVerificationRemote",
  "-XX:-PrintWarnings",
  "-XX:TieredStopAtLevel=1",
];
const HARNESS = ["Boot.java", "AsmApi.java"];
/** Every registration order is started, and their number is the factorial of this. */
const MOST_BEANS = 6;

const MESSAGES = {
  "raw-injection": "is injected raw, then wrapped",
  "depends-on": "is on a circular depends-on relationship",
  "in-creation": "is requested while still in creation",
};

async function missingTool() {
  const javac = await run("javac", ["-version"]).catch(() => undefined);
  return javac ? JARS.find((jar) => !existsSync(jar)) : "javac";
}

function resultOf(line) {
  const [outcome, phase, kind, bean, badOrders] = line.split("\t");
  if (outcome === "other") return { notStarted: `Spring fails for another reason than a cycle: ${phase}` };
  const observed = kind && `${phase === "first-use" ? "on first use, " : ""}'${bean}' ${MESSAGES[kind]}`;
  return { outcome, observed, complaints: [], ...(kind && { kind }), badOrders: Number(badOrders) };
}

/** One compiler run and one JVM serve all the graphs. */
async function startGraphs(graphs) {
  const missing = await missingTool();
  if (missing) throw new Error(`${missing} is missing; on Debian: apt-get install ${DEBIAN_PACKAGES}`);
  const sources = Object.fromEntries([
    ...HARNESS.map((name) => [name, readFileSync(new URL(name, import.meta.url))]),
    ...graphs.map((graph, index) => [`P${index}.java`, toJava(graph, `P${index}`)]),
  ]);
  return withFolder(sources, async (cwd) => {
    const javacFlags = ["--release", "8", "-nowarn", "-proc:none", "-d", "."];
    await run("javac", [...javacFlags, ...CLASS_PATH, ...Object.keys(sources)], { cwd });
    const { stdout } = await run("java", [...JVM_FLAGS, ...CLASS_PATH, "Boot", String(graphs.length)], { cwd });
    return stdout.trimEnd().split("\n").map(resultOf);
  });
}

function translate(files) {
  try {
    const graph = readGraph(files);
    const tooLarge = graph.beans.filter((bean) => !bean.producer).length > MOST_BEANS;
    return tooLarge ? { notStarted: `it has more than ${MOST_BEANS} beans` } : { graph };
  } catch (error) {
    return { notStarted: error.message };
  }
}

export async function startOnSpring(projects) {
  const translated = projects.map(translate);
  const graphs = translated.flatMap(({ graph }) => graph ?? []);
  if (!graphs.length) return translated;
  const results = await startGraphs(graphs).catch((error) => graphs.map(() => ({ notStarted: error.message })));
  return translated.map((entry) => (entry.graph ? results.shift() : entry));
}
