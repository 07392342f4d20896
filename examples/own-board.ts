// A board file of one's own: an ESP32 whose wheels are driven by continuous-rotation servos. In the fleet file:
//   board: own-board.ts
//   chip: esp32
//   options: { leftServo: 4, rightServo: 23 }
//   left: { deadBand: 0.05, topSpeed: 0.3 }
//   right: { deadBand: 0.05, topSpeed: 0.3, reversed: true }
import { closeTelnet, differentialDrive, joinWifi, type Motor, readBody, start } from "giveway/firmware";

/** A pulse of 1.5 ms in every 20 stands still, and one of 1 or 2 ms is full speed. With no pulses it is off. */
function servo(pin: unknown): Motor {
  if (typeof pin !== "number") throw new Error("options needs leftServo and rightServo");
  return (duty) => analogWrite(pin, duty ? (1.5 + duty / 2) / 20 : 0, { freq: 50 });
}

const body = readBody();
const options = body.options || {};
const left = servo(options.leftServo);
const right = servo(options.rightServo);
const drive = differentialDrive(body, left, right);
drive(0, 0, 0);
// PWM runs on when the program ends.
E.on("kill", () => drive(0, 0, 0));
closeTelnet();

start({
  drive,
  holonomic: false,
  track: body.track,
  motorLag: body.motorLag,
  maxSpeed: body.maxSpeed,
  maxAccel: body.maxAccel,
  join: joinWifi(),
  pulse: (leftDuty, rightDuty) => {
    left(leftDuty);
    right(rightDuty);
  },
});
