import { Command } from "commander";
import { runWorker } from "../runner/queue/lazy.ts";
import type { WorkerOptions } from "../runner/queue/worker.ts";
import { plainLine } from "../util/text.ts";
import { jobsOption, pythonOption } from "./flags.ts";
import { interruptible } from "./interrupt.ts";

export function workerCommand(): Command {
  return new Command("worker")
    .description("take runs from the queue of `poisk run --redis`, until Ctrl-C")
    .requiredOption("--redis <url>", "the Redis that holds the queue")
    .option("--name <text>", "this machine's name in the records (default: its host name)")
    .addOption(jobsOption())
    .addOption(pythonOption())
    .action(async (options: WorkerOptions) => {
      await interruptible((signal) =>
        runWorker({ ...options, signal, onNotice: (text) => console.error(plainLine(text)) }),
      );
    });
}
