// The desktop interpreter, for rehearsals. It has pretend pins and wheels, and the desktop's network.
import { pretendPins, readBody, start, twoWheels } from "../firmware/index.ts";

const body = readBody();
start(twoWheels(body, pretendPins(body)));
