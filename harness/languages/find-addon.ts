import { createRequire } from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "poisk addon";

function search(): string | undefined {
  if (process.platform !== "linux" || process.env.POISK_NO_ADDON) return undefined;
  try {
    const require = createRequire(import.meta.url);
    require("koffi");
    return Object.keys(require.cache).find((path) => path.endsWith("/koffi.node"));
  } catch {
    return undefined;
  }
}

/** The path of koffi's binary, if it is installed and works here. Threads started later get the same answer. */
export function findAddon(): string | undefined {
  if (getEnvironmentData(KEY) === undefined) setEnvironmentData(KEY, search() ?? "");
  return (getEnvironmentData(KEY) as string) || undefined;
}
