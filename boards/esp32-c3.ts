// The ESP32-C3. Its wiring is in body.json, and its Espruino has no console on the network.
import { chipPins, joinWifi, readBody, start, twoWheels } from "../firmware/index.ts";

const board = twoWheels(readBody(), chipPins());
board.join = joinWifi();
start(board);
