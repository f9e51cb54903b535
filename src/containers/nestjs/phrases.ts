import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "optional-injection": "The injection at {at} is optional, and may swallow NestJS's error.",
  "unused-transient": "Nothing injects the transient `{name}`. Only if something resolves it.",
  "conditional-module": "Only if the condition at {at} lets the module in.",
  "unread-import":
    "The import at {at} could not be evaluated. If it exports another provider of the token, ignore this warning.",
  "own-parameter-decorator": "Only if `@{name}` at {at} leaves the parameter's type as its token.",
  "unread-provider":
    "The provider at {at} could not be evaluated. If it replaces a provider on this cycle, ignore this warning.",
  "built-from-options": "Only if `{token}` is built from the options of `{module}` at {at}.",
  "unread-mocker":
    "The function that is given to `useMocker` at {at} could not be evaluated for this token, and may supply it.",
  "mocked-package":
    "The package that makes the token, or asks for it, is mocked at {at}, so another token may be asked for.",
  "lazy-module": "Only if `{name}`, at {at}, comes to load this module.",
  "from-release":
    "Only if the installed NestJS is {release} or later. An older one may start, and use the object unbuilt. No lock file or install says which it is.",
  "before-release": "Only if the installed NestJS is older than {release}. No lock file or install says which it is.",
  "passed-list": "Only if `{name}` at {at} keeps the entries of the list that it is given.",
  "enhancer-of-use-class":
    "Only if the installed NestJS is {release} or later, which creates the guards and pipes of the `useClass` at {at}. No lock file or install says which it is.",
  "pipe-of-own-decorator": "Only if `@{name}` at {at} passes the pipe on to NestJS.",
  "fallback-start":
    "If this start fails, another application may be started at {at}. Only if that other application is not meant to run.",
  "unread-module": "The lists of `{name}` at {at} could not be read in full, and may supply the token.",
  "unread-global":
    "The import at {at} could not be evaluated, and may be a global module that supplies the token. Writing the import out settles this.",
  "unread-base":
    "`{name}` extends `{base}`, whose constructor may give this parameter another token or make it optional.",
  "private-provider": "`{name}` at {at} may have a provider of the token that `{package}` keeps to itself.",
  "handed-provider":
    "Only if `{name}` at {at} creates what it is handed in a module of its own. A model of `{package}` in the config's `packages` settles this.",
  "computed-token": "The token `{token}` is computed, and may equal a token that is provided.",
  "made-late":
    "`{name}` at {at} is made after an `await`, and may provide tokens that decorators have collected by then.",
  "created-later": "Only if something comes to create `{name}`, which start-up does not.",
  "other-root": "The application may be the one that is started at {at}.",
  "lazy-loader": "The `LazyModuleLoader` at {at} may load a module that provides the token.",
};

/** With the harms, each a clause, and the causes of a missing provider, in whole sentences. */
export const phrases = {
  ...DOUBTS,
  "lost-return-value": "the object that its constructor returns is dropped",
  "lost-private-member": "`{name}` is lost, so using it throws a TypeError",
  "write-to-original": "code started by its constructor sets `{name}` on the discarded original",
  "read-from-original":
    "a function made in its constructor reads `{name}` from the discarded original, where it is never updated",
  "unfilled-placeholder": "`ModuleRef.get` does not wait, and returns an empty placeholder that is never filled in",
  "null-for-factory":
    "a factory with `forwardRef` in its `inject` list has no placeholder, so `null` is injected in its place",
  "unconstructed-placeholder":
    "it holds a `forwardRef` and depends on a request-scoped provider, so NestJS {version} can inject it before its constructor has run",
  mocked: "The function that is given to `useMocker` at {at} supplies it.",
  "scoped-look-up": "`{token}` is request-scoped or transient, so there is no one instance for `get` to give.",
  "not-in-testing-module": "The testing module does not provide `{token}`.",
  "hidden-from-testing-module": "`{token}` is provided by `{holder}`, which does not export it to the testing module.",
  "override-adds-nothing":
    "The testing module does not provide `{token}`, and `overrideProvider` only replaces a provider that is there.",
  "not-in-imported-module": "`{module}` does not see `{token}` among the modules that the test imports.",
  "mock-out-of-sight":
    "The testing module provides `{token}`, but `{module}` cannot see the providers of a module that imports it.",

  "not-exported": "`{token}` is provided by `{holder}`, which `{module}` imports, but is not exported.",
  "not-exported-from-afar": "`{token}` is provided by `{holder}`, whose exports `{module}` sees, but is not exported.",
  "not-imported": "`{token}` is exported by `{holder}`, which `{module}` does not import.",
  "not-re-exported":
    "`{token}` is exported by `{holder}`, which `{module}` does not import. `{between}` imports that module, but does not export it.",
  "neither-exported-nor-imported":
    "`{token}` is provided by `{holder}`, which does not export it, and which `{module}` does not import.",
  "not-in-options":
    "`{token}` is provided by `{holder}`, but the options of `{module}` see only their own `imports` and the global modules.",
  "module-not-loaded": "`{token}` is provided by `{holder}`, which no module of this application imports.",
  "global-not-loaded":
    "`{token}` is provided by `{holder}`, which is global, but has no effect until some module imports it.",
  "imported-bare": "`{token}` comes with `{call}`, but `{module}` imports the bare class `{holder}`.",
  "package-not-imported": "`{token}` comes with `{holder}`, which `{module}` does not import.",
  "package-not-passed-on": "`{token}` comes with `{holder}`, which `{between}` imports but does not export.",
  "package-in-other-module":
    "`{token}` comes with `{holder}`, which is not global. `{between}` imports it, and `{module}` does not import `{between}`.",
  "configured-elsewhere":
    "`{token}` comes with `{call}`, which `{between}` imports. `{module}` imports the bare class `{holder}`, and so gets a second module that lacks the token.",
  "listed-in-two":
    "`{module}` lists `{asker}` again, though `{holder}` has it. Each listing is built in its own module, and `{module}` does not see `{token}`.",
  misplaced: "`{name}` is listed in `{holder}` rather than in `{home}`, and `{module}` does not see `{token}`.",
  "imported-as-type": "`{token}` is imported only as a type, so at run time nothing says what to inject.",
  "kept-by-package": "`{holder}` provides `{token}` for its own use, and does not export it.",
  "not-from-package": "`{token}` is a token of `{package}`, and no module of this application provides it.",
  "package-class-needs": "`{asker}` injects `{token}`, which `{holder}` supplies, and `{module}` does not see it.",
  "no-root-module": "`{token}` comes with `{holder}`, and no such import of this application provides it.",
  "listed-again":
    "`{module}` lists `{asker}` again, though it gets an instance from `{holder}`. Each listing is built in its own module, and `{module}` does not see `{token}`.",
  "strict-look-up":
    "`{token}` is provided by `{holder}`, and by default `ModuleRef.get` looks only in `{module}` itself.",
  "in-no-module": "No module of this application has `{token}` among its `providers`.",
  "no-class-type":
    "The type of `{member}` is no class, so at run time nothing says what to inject. A default value does not excuse it.",
  "no-metadata": "The build emits no decorator metadata, so at run time nothing says what to inject for `{member}`.",
  "provider-in-imports": "`{token}` has `@{decorator}()`, and `imports` takes only modules.",
  "exports-imported-provider":
    "`{token}` is provided by `{holder}`. A module can pass on a whole module, but not one provider of it.",
  "exports-unimported-module": "`{token}` is not among the `imports` of `{module}`.",
  "exports-unprovided": "`{token}` is not among the `providers` of `{module}`.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
