// Pulses the pretend wheels, and prints their edges and the pulse's true length.
import { pretendPins, readBody, twoWheels } from "../../firmware/index.ts";

const body = readBody();
const board = twoWheels(body, pretendPins(body));
board.pulse(1, -0.6);
const began = getTime();
setTimeout(() => {
  const seconds = getTime() - began;
  board.pulse(0, 0);
  setTimeout(() => {
    print(JSON.stringify(board.edges().concat([seconds])));
    quit();
  }, 300);
}, 1000);
