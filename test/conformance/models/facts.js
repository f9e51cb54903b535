// What the probes of both containers take from a model.

export const tokenOf = (provider) => provider.token ?? provider;

/** The modules that a model describes and a release exports. `*` stands for each class whose name ends with `Module`. */
export function modulesOf(model, declared) {
  const named = model.modules.flatMap(({ names }) => names);
  const others = declared.names.filter((name) => name.endsWith("Module") && !named.includes(name));
  return model.modules.flatMap((fact) =>
    fact.names
      .flatMap((name) => (name === "*" ? others : name))
      .filter((name) => declared.has(name))
      .map((name) => ({ name, fact })),
  );
}

/** A module as an application lists it. Every probe has a constant `options`. */
export function listed(name, usage) {
  return /\.|^[a-z]/.test(name) ? `${name}(${usage.arguments?.[name.replace(/Async$/, "")] ?? "options"})` : name;
}
