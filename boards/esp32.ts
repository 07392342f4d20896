// The ESP32. Its wiring is in body.json.
import { chipPins, closeTelnet, joinWifi, readBody, start, twoWheels } from "../firmware/index.ts";

const board = twoWheels(readBody(), chipPins());
closeTelnet();
board.join = joinWifi();
start(board);
