/** The user's file or flag is wrong. The message names the file, the key or robot, and the cause. Exit code 2. */
export class InputError extends Error {}

/** The input is sound, but there is no plan or the mission failed. Exit code 1. */
export class MissionError extends Error {}
