import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { compareSites, siteKey, type Site } from "../../../base/site.js";
import { unionOf } from "../../../explain/graph/graph.js";
import type { Application } from "../../../rules/context.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";
import { reportedInjection } from "../../explain/document.js";
import { place, printable } from "../../terminal.js";
import type { PageAnswer, PageParameter } from "../page-data.js";
import type { PageSource } from "./node-index.js";

/** One parameter of one component in one application, with one thing that it gets there. */
interface Need extends Pick<PageParameter, "member" | "token" | "kind"> {
  holder: Component;
  site: Site;
  answer: Omit<PageAnswer, "applications">;
}

/** Each parameter of each component once, with what it gets in each application. The keys are the ids of nodes. */
export function parametersByNode(source: PageSource): Map<string, PageParameter[]> {
  const needs = source.analysis.contexts.flatMap(({ application }, position) =>
    needsIn(application, source).map((need) => ({ ...need, position })),
  );
  const parameters = new Map<string, PageParameter[]>();
  for (const [id, own] of groupBy(needs, ({ holder }) => source.nodes.at("component", holder))) {
    if (id === undefined) continue;
    // A base class may declare some in another file. The files keep the order in which the container fetches.
    const inOrder = [...groupBy(own, ({ site }) => site.file).values()].flatMap((inFile) =>
      inFile.sort((a, b) => compareSites(a.site, b.site)),
    );
    const groups = groupBy(inOrder, ({ site, member, token }) => `${siteKey(site)} ${member ?? token}`);
    parameters.set(
      id,
      Array.from(groups.values(), (alike) => merged(alike, source)),
    );
  }
  return parameters;
}

function merged(needs: (Need & { position: number })[], { places }: PageSource): PageParameter {
  const answers = new Map<string | undefined, PageAnswer>();
  for (const { answer, position } of needs) {
    const known = memoize(answers, answer.node ?? answer.text, () => ({ ...answer, applications: [] }));
    known.applications = unionOf(known.applications, [position]);
  }
  const { member, token, kind, site } = needs[0]!;
  return {
    member: member && printable(member),
    token: printable(token),
    kind: printable(kind),
    place: place(places.locate(site)),
    answers: [...answers.values()],
  };
}

function needsIn({ components, missingProviders, uninjected = [] }: Application, source: PageSource): Need[] {
  const tokens = new Map(missingProviders.map((missing) => [missing.injection, source.nodes.ofToken(missing)]));
  const injected = components
    .flatMap(({ injections }) => injections)
    .map((injection): Need => {
      const { from: holder, to, member, token, via, deferral, site, isBroken } = injection;
      const node = to ? source.nodes.of(to) : tokens.get(injection);
      const answer = { node, text: node && !isBroken ? undefined : describeAnswer(injection, source) };
      return { holder, member, token, kind: deferral ? `${via}, ${deferral.name}` : via, site, answer };
    });
  return [...injected, ...uninjected.filter(({ gets }) => gets === undefined).map(unanswered)];
}

function describeAnswer(injection: Injection, { places }: PageSource): string {
  const { text, doubts = [] } = reportedInjection(injection, places);
  return printable([text, ...doubts.slice(0, 1).map((doubt) => doubt.text)].join(" "));
}

function unanswered({ component: holder, name: token, site, isProperty }: UninjectedParameter): Need {
  const answer = { text: "The container does not inject it, so it is `undefined`." };
  return { holder, token, kind: isProperty ? "field" : "parameter", site, answer };
}
