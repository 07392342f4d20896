import { createRequire } from "node:module";
import type { OpenCv } from "../detection/open-cv.ts";

/** It has 13 MB, and takes most of a second to start, so only what tracks may call this. */
export const loadOpenCv = (): Promise<OpenCv> => createRequire(import.meta.url)("@techstark/opencv-js");
