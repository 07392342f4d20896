// The simulator's board. Its motors are the console, which the simulator reads, and its body is a file in Storage.
import type { Board } from "../firmware/board.ts";
import { start } from "../firmware/robot.ts";

const board = require("Storage").readJSON("body.json", true) as Board;
board.drive = (forward, sideways, turn) => print("drive", forward, sideways, turn);
start(board);
