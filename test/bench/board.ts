// The board of the benchmark. It works as hard as a motor driver would: two wheels, and a native call for each of four pins.
import { start } from "../../firmware/robot.ts";

const write = E.clip;
const wheels = require("Storage").wheels;

start({
  holonomic: false,
  motorLag: 0.1,
  maxSpeed: 0.2,
  maxAccel: 0.4,
  drive: (forward, _sideways, turn) => {
    const left = forward - turn * 0.05;
    const right = forward + turn * 0.05;
    wheels.left = write(left, 0, 1) - write(-left, 0, 1);
    wheels.right = write(right, 0, 1) - write(-right, 0, 1);
  },
});
