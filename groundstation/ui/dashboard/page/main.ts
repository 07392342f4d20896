import { showComposer } from "./composer.ts";
import { showFleet } from "./fleet-table.ts";
import { showHeader } from "./header.ts";
import { showMap } from "./map-view.ts";
import { followTheme } from "./paint.ts";
import { showPlayer } from "./player.ts";
import { showRobot } from "./robot-chart.ts";
import { follow } from "./station.ts";
import { showTimeline } from "./timeline-view.ts";

followTheme();
showHeader();
showMap();
showComposer();
showFleet();
showRobot();
showTimeline();
showPlayer();
void follow();
