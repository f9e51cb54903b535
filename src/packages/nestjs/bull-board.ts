import type { PackageModel } from "../schema.js";

export const bullBoard: PackageModel = {
  name: "@bull-board/nestjs",
  versions: { from: 5, to: 9 },
  tokens: Object.entries({
    InjectBullBoard: "'bull_board_instance'",
    BULL_BOARD_INSTANCE: "'bull_board_instance'",
    BULL_BOARD_ADAPTER: "'bull_board_adapter'",
    BULL_BOARD_OPTIONS: "'bull_board_options'",
  }).map(([name, form]) => ({ names: [name], forms: [form], source: "dist/bull-board.constants.js" })),
  modules: [
    {
      names: ["BullBoardModule.forRoot", "BullBoardModule.forRootAsync"],
      provides: [
        ...["BULL_BOARD_INSTANCE", "BULL_BOARD_ADAPTER"].map((token) => ({ token, waitsForOptions: true })),
        { token: "BULL_BOARD_OPTIONS", isOptions: true },
      ],
      isGlobal: true,
      isComplete: true,
      source: "dist/bull-board.root-module.js",
    },
    { names: ["BullBoardModule.forFeature"], isComplete: true, source: "dist/bull-board.feature-module.js" },
  ],
};
