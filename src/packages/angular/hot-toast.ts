import type { PackageModel } from "../schema.js";

const source = "fesm2022/ngxpert-hot-toast.mjs";

export const hotToast: PackageModel = {
  name: "@ngxpert/hot-toast",
  versions: { from: 1, to: 6 },
  modules: [{ names: ["provideHotToastConfig"], provides: ["ToastConfig"], isComplete: true, source }],
  services: [{ token: "HotToastService", needs: ["ToastConfig"], isProvidedInRoot: true, source }],
};
