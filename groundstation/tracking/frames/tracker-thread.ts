// Reads frames in a thread, so that the main one keeps emptying ffmpeg's pipe, and knows when each frame came.
import { parentPort } from "node:worker_threads";
import { Tracker } from "../tracker.ts";
import { loadOpenCv } from "./open-cv-node.ts";
import type { ToThread } from "./threaded-tracker.ts";

const cv = await loadOpenCv();
let tracker: Tracker | undefined;

parentPort?.on("message", (message: ToThread) => {
  if ("frame" in message) parentPort?.postMessage(tracker?.read(message.frame, message.time));
  else tracker = new Tracker(cv, message, tracker);
});
parentPort?.postMessage("ready");
