// The part of a random application that no container decides: services, who needs whom, and the files.
// service: { name, variable, constant, file, deps }
// dep:     { to: service, closes, onCycle, deferred, wrapped }

const NAMES = ["Orders", "Billing", "Mailer", "Users", "Audit", "Catalog"];
const LAYOUTS = { files: 12, barrel: 5, "one-file": 3 };
/** How careful an application's author is. A renderer lowers these where any deferral saves a cycle. */
const DEFERRAL_ODDS = [1, 1, 0.9, 0.7, 0.3];

/** Is there a path of one or more injections that all pass `follows`? */
export function reaches(from, target, follows = () => true) {
  const found = new Set([from]);
  for (const service of found) {
    for (const dep of service.deps.filter((dep) => follows(dep, service))) {
      if (dep.to === target) return true;
      found.add(dep.to);
    }
  }
  return false;
}

export const hasCycle = (services, follows) => services.some((service) => reaches(service, service, follows));

function addLayeredDeps(draw, services) {
  services.forEach((service, index) => {
    const isNeeded = (_, other) => draw.chance(other === index - 1 ? 0.8 : 0.3);
    service.deps = services
      .slice(0, index)
      .filter(isNeeded)
      .map((to) => ({ to, closes: false }));
  });
}

function closeCycles(draw, services) {
  const pairs = services.flatMap((from) => services.filter((to) => reaches(to, from)).map((to) => [from, to]));
  const closing = draw.shuffle(pairs).slice(0, draw.pick([0, 1, 1, 1, 1, 1, 2, 2, 2, 3]));
  if (draw.chance(0.03)) closing.push([services[0], services[0]]);
  for (const [from, to] of closing) from.deps.push({ to, closes: true });
}

/** People defer the injection that closed a cycle, or all those on it, and now and then forget one. */
function markDeferrals(draw, services, { care, typesReadTooEarly }) {
  const defersAll = draw.chance(0.5);
  const wraps = draw.chance(typesReadTooEarly ? 0.85 : 0.1);
  for (const service of services) {
    service.deps = draw.shuffle(service.deps);
    for (const dep of service.deps) {
      dep.onCycle = reaches(dep.to, service);
      dep.deferred = draw.chance(dep.closes || (dep.onCycle && defersAll) ? care : 0.1);
      dep.wrapped = wraps && dep.onCycle;
    }
  }
}

/** `services` is in the order of declaration, in which only a dep that `closes` points forwards. */
export function randomGraph(draw, { builds, layouts = LAYOUTS, deferralOdds = DEFERRAL_ODDS }) {
  const build = draw.weighted(builds);
  const layout = draw.weighted(layouts);
  const services = draw
    .shuffle(NAMES)
    .slice(0, draw.pick([2, 3, 3, 4, 4, 5, 6]))
    .map((name) => ({
      name,
      variable: name.toLowerCase(),
      constant: name.toUpperCase(),
      file: layout === "one-file" ? "src/services.ts" : `src/services/${name.toLowerCase()}.ts`,
    }));
  addLayeredDeps(draw, services);
  closeCycles(draw, services);
  const typesReadTooEarly = build !== "tsc-cjs" || layout === "one-file";
  markDeferrals(draw, services, { care: draw.pick(deferralOdds), typesReadTooEarly });
  return { build, layout, services, entries: draw.shuffle(services) };
}

/** tsc refuses a decorator that names a class which the same file declares later. */
export const namesLaterClass = (graph, dep) => graph.layout === "one-file" && dep.closes;
