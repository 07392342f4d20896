import { parentPort, workerData } from "node:worker_threads";
import { runTrial } from "./trial.ts";

parentPort?.on("message", async (seed: number) =>
  parentPort?.postMessage(
    await runTrial(seed, workerData).catch((error) => Promise.reject(new Error(`seed ${seed}: ${error}`))),
  ),
);
