import type { Site } from "../../base/site.js";
import { is, propertyEntry, unknown, type ClassValue, type Value } from "../../interpreter/index.js";
import { WrittenCalls, type Builder } from "../kit/index.js";
import { findOnClass, isProvided } from "./annotations.js";
import type { Api } from "./api.js";

const START_HOOKS = ["onConfigLoad", "onReady", "onServerReady"];

/** Replays `Bootstrap.run()` once the files have loaded. */
export class MidwayBootstrap {
  readonly #written: WrittenCalls;

  constructor(
    private readonly builder: Builder,
    private readonly api: Api,
  ) {
    this.#written = new WrittenCalls(builder, {
      methods: [],
      isContainer: () => true,
      onAnyObject: ["registerObject"],
    });
  }

  get #configurations(): ClassValue[] {
    return this.builder.program.classes.filter((owner) => findOnClass(owner, "Configuration"));
  }

  /** The application's own configuration, as against those of the components that it imports. */
  get site(): Site | undefined {
    const entry = this.builder.program.files[0]?.source;
    const sites = [...this.#configurations, ...this.api.functionalConfigurations].map(({ site }) => site);
    return sites.find(({ file }) => file === entry?.path);
  }

  bindAll(): void {
    const { api, builder } = this;
    for (const owner of builder.program.classes.filter(isProvided)) api.definitions.bind(owner);
    for (const provider of api.functionProviders.values()) api.definitions.bind(provider);
    for (const { args, site } of this.#written.of(["registerObject"])) api.definitions.registerObject(args[0], site);
  }

  /** Midway creates each configuration, and then runs their hooks. */
  run(): void {
    const { api, builder } = this;
    this.bindAll();
    const holders = [
      ...this.#configurations.map((owner) => ({ holder: api.get(owner, owner.site), site: owner.site })),
      ...api.functionalConfigurations.map(({ args: [holder], site }) => ({ holder, site })),
    ];
    for (const hook of START_HOOKS) {
      for (const { holder, site } of holders) {
        const method: Value = propertyEntry(holder, hook)?.value ?? builder.program.member(holder, hook, site);
        if (is(method, "function"))
          builder.program.call(method, [api.applicationContext, unknown("it is the application")], site, holder);
      }
    }
  }
}
