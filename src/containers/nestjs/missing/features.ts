import { uniqueBy } from "../../../base/collections.js";
import { siteIn } from "../../../base/site.js";
import { is, type ClassValue, type Value } from "../../../interpreter/index.js";
import { providersOf } from "../../../packages/models.js";
import type { FeatureEntity, ListEdit } from "../../../wiring/model.js";
import type { NestModule } from "../modules/modules.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import type { Scan } from "../scan.js";
import { addition } from "./list-edits.js";

/** The entity that a decorator such as `@InjectRepository` names, and the method such as `forFeature` that provides for it. */
interface Feature {
  package: string;
  method: string;
  entity: FeatureEntity;
  connection?: string;
}

/** The import that answers the first of these points, with the entities of all the others that it can answer too. */
export function featureImport(scan: Scan, module: NestModule, points: InjectionPoint[]): ListEdit | undefined {
  const features = points.map((point) => featureOf(scan, point));
  const [first] = features;
  if (!first) return undefined;
  const { method, connection } = first;
  const alike = features.flatMap((each) =>
    each?.method === method && each.connection === connection ? each.entity : [],
  );
  const entities = uniqueBy(alike, ({ name }) => name).sort((a, b) => (a.name < b.name ? -1 : 1));
  const [name = "", call] = method.split(".");
  return addition(module, "imports", { name, package: first.package, call, feature: { entities, connection } });
}

/** Read from the package's model: a module whose tokens are made from the items of its first argument. */
export function featureOf(scan: Scan, { decorator }: InjectionPoint): Feature | undefined {
  const model = scan.packages.of(decorator?.package ?? "");
  const [subject, connection] = decorator?.args.map(({ value }) => value) ?? [];
  if (!decorator || !model || !(connection === undefined || typeof connection === "string")) return undefined;
  const makers = model.tokens.find(({ names }) => names.includes(decorator.name))?.names ?? [];
  for (const fact of model.modules) {
    for (const { token } of providersOf(fact)) {
      const path = typeof token !== "string" && "call" in token && makers.includes(token.call) && token.with[0];
      const entity = path === "0.*" ? classEntity(subject) : path === "0.*.name" && schemaEntity(scan, subject);
      if (entity) return { package: model.name, method: fact.names[0]!, entity, connection };
    }
  }
  return undefined;
}

function classEntity(value: Value): FeatureEntity | undefined {
  return is(value, "class") && !value.scope.parent ? { name: value.name, site: value.site } : undefined;
}

/** The one class of this name that a schema is made of, as in `export const CatSchema = SchemaFactory.createForClass(Cat)`. */
function schemaEntity({ program }: Scan, name: Value): FeatureEntity | undefined {
  const found = program.files.flatMap(({ source, scope }) =>
    [...source.exported.values()].flatMap(({ local }) => {
      const owner = classOfSchema(scope.variables.get(local)?.value);
      const entity = owner?.name === name && classEntity(owner);
      return entity ? { ...entity, schema: { name: local, site: siteIn(source.path) } } : [];
    }),
  );
  return found.length === 1 ? found[0] : undefined;
}

function classOfSchema(value: Value): ClassValue | undefined {
  const made = is(value, "external") && value.name === "SchemaFactory.createForClass()" && value.args?.[0]?.value;
  return is(made, "class") ? made : undefined;
}
