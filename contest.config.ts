import { defineConfig } from "poisk";

// Every key is optional, and these are the defaults. Paths start at this file.
export default defineConfig({
  name: "contest",
  // Add { use: "builtin:r-algorithm", name: "r-3", options: { dilation: 3 } } to enter a solver twice.
  solvers: ["builtin:*", "plugins/*"],
  problems: ["paper"], // suites, problem ids, or globs of problem files
  dimensions: [5, 10, 15, 50], // of the scalable problems
  tolerance: 1e-4, // an instance is solved at f − f* ≤ tolerance
  budget: { nf: { perDimension: 1000 }, ng: { perDimension: 1000 }, seconds: 60, memoryMiB: 1024 },
  generator: { variants: 2 }, // of each instance, in stage two; 0: stage one only
  ranking: "paper", // or "independent": no third solver can change the order of two others
  qualify: 0, // the share of stage one that a solver must solve to go on
  isolation: "auto", // every solver that Poisk does not ship runs in the sandbox
  trace: "digest", // "full" keeps every call
});
