// An Espruino program whose interval of 20 ms blocks for a second, and then starts the timers afresh.
// Half a second later it prints the calls since then, and how many periods have passed.
import { every, restartTimers } from "../../../firmware/timers.ts";

let calls = 0;
let restartedAt = 0;

every(20, () => {
  calls++;
  if (restartedAt) return;
  for (const end = getTime() + 1; getTime() < end; );
  calls = 0;
  restartedAt = getTime();
  restartTimers();
  setTimeout(() => {
    print(calls, (getTime() - restartedAt) / 0.02);
    quit();
  }, 500);
});
