import type { ContestConfig } from "./config.ts";

export function defineConfig(config: ContestConfig): ContestConfig {
  return config;
}
