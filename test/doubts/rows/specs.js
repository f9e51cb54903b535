import { pairsOn } from "../pair.js";

const [nest, tsyringe] = [pairsOn("nestjs"), pairsOn("tsyringe")];

const VITEST = { runner: "vitest" };
const UNRESOLVED = { ...VITEST, lowered: "unresolved" };

const SPEC = `// file src/orders.spec.ts
  import { Test } from "@nestjs/testing"; import { it, vi } from "vitest";
  @Injectable() class Store {}
  @Injectable() class Orders { constructor(store: Store) {} }`;
const building = (steps = "", providers = "Orders") =>
  `Test.createTestingModule({ providers: [${providers}] })${steps}.compile()`;

export default [
  nest(
    "test-fixtures",
    `${SPEC}
    const providers = [Orders];
    const test = «it ~ it.extend({ store: [async ({}, use) => use(providers.push(Store)), { auto: true }] })»; // here
    test("builds", () => ${building("", "...providers")});`,
    VITEST,
  ),
  nest(
    "unsure-override",
    `${SPEC}
    it("builds", () => ${building('«~ .overrideProvider(eval("Orders")).useValue({})»')}); // here`,
    VITEST,
  ),
  nest(
    "unread-mocker",
    `${SPEC}
    it("builds", () => ${building('«~ .useMocker(() => eval("({})"))»')}); // here`,
    UNRESOLVED,
  ),
  nest(
    "mocked-package",
    `${SPEC}
    import { InjectRepository } from "@nestjs/typeorm";
    «~ vi.mock("@nestjs/typeorm", () => ({ InjectRepository: () => () => {} }));» // here
    @Injectable() class Books { constructor(@InjectRepository(Store) store: Store) {} }
    it("builds", () => ${building("", "Books, Store")});`,
    { ...UNRESOLVED, packages: { "@nestjs/typeorm": "11.0.3", typeorm: "0.3.31" } },
  ),
  tsyringe(
    "specs-share-files",
    `// file vitest.config.mts
    import swc from "unplugin-swc";
    export default { plugins: [swc.vite()], test: { isolate: «true ~ false», fileParallelism: false, cache: false } };
    // file src/a.spec.ts
    import "reflect-metadata"; import { it } from "vitest";
    it("registers the token, and as the longer spec runs first", () => container.register("store", { useValue: {} }));
    // file src/b.spec.ts
    import "reflect-metadata"; import { it } from "vitest";
    it("asks", () => container.resolve("store"));`,
    VITEST,
  ),
];
