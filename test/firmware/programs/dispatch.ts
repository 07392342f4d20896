// An Espruino program. It prints whether each input is a dispatch.
import { readDispatch } from "../../../firmware/dispatch.ts";
import { forEachInput } from "./batch.ts";

forEachInput((input) => print(readDispatch(input) !== undefined));
quit();
