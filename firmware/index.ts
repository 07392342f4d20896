// What a board file may use. A user's own imports it as "giveway/firmware". See docs/reference/boards.md.
export type { BodySettings, MotorSettings } from "../planner-core/body.ts";
export type { Board } from "./board.ts";
export { readBody } from "./hardware/body.ts";
export { differentialDrive } from "./hardware/drive.ts";
export type { Motor } from "./hardware/motor.ts";
export { chipPins, type Pins } from "./hardware/pins.ts";
export { pretendPins } from "./hardware/pretend-pins.ts";
export { twoWheels } from "./hardware/two-wheels.ts";
export { closeTelnet, joinWifi } from "./hardware/wifi.ts";
export { start } from "./robot.ts";
