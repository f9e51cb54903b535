// Seeded random applications. A renderer is `{ versions, defaultVersions, builds, layouts?, deferralOdds?, render }`.
// Each one requests every service and keeps every token visible, so only a cycle can make it go wrong.
import { application } from "../../support/scenarios.js";
import { angular } from "./angular.js";
import { assemble } from "./assemble.js";
import { drawFrom } from "./draw.js";
import { randomGraph } from "./graph.js";
import { inversify } from "./inversify.js";
import { midway } from "./midway.js";
import { nestjs } from "./nestjs.js";
import { randomSpringFiles } from "./spring.js";
import { tsyringe } from "./tsyringe.js";
import { typedi } from "./typedi.js";

const RENDERERS = { nestjs, angular, inversify, tsyringe, typedi, midway };

export const CONTAINERS = [...Object.keys(RENDERERS), "spring"];

function render(draw, container, wantedVersion) {
  const renderer = RENDERERS[container];
  const defaultVersion = draw.pick(renderer.defaultVersions);
  const version = Number(wantedVersion ?? defaultVersion);
  const packages = renderer.versions[version];
  if (!packages) throw new Error(`${container} has the versions ${Object.keys(renderer.versions).join(", ")}`);
  const graph = randomGraph(draw, renderer);
  const { cycle, uncertain, ...program } = renderer.render(draw, graph, version);
  const files = assemble(draw, { barrels: graph.layout === "barrel", ...program });
  const about = `A random application for ${container} ${version}, built with ${graph.build}.`;
  // So that what `--fix` writes is compiled under `strict` too.
  const compilerOptions = { strict: true };
  return application(container, files, { about, build: graph.build, packages, compilerOptions, cycle, uncertain });
}

/** Application `number` of a seed is the same whatever else is generated. It is shaped like a scenario. */
export function randomApp(container, { seed, number, version }) {
  if (!CONTAINERS.includes(container)) throw new Error(`${container} is none of ${CONTAINERS.join(", ")}`);
  const draw = drawFrom(`${container}:${seed}:${number}`);
  const name = `${container}/random-${version ? `v${version}-` : ""}${seed}-${String(number).padStart(3, "0")}`;
  if (container !== "spring") return { name, ...render(draw, container, version) };
  if (version) throw new Error("spring has one version only");
  return { name, ...application(container, randomSpringFiles(draw), { about: "A random bean graph." }) };
}

export function randomApps(container, { seed, count, version }) {
  return Array.from({ length: count }, (_, index) => randomApp(container, { seed, number: index + 1, version }));
}
