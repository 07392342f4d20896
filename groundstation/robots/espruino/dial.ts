import type { Clock } from "../../base/clock.ts";
import type { TcpEvents, TcpSocket } from "./host.ts";

/** Seconds between the chip's calls to a host that does not answer, and until it gives up. */
const [RETRY, PATIENCE] = [3, 18];

/** TCP's handshake: calls until one call is answered, and closes the connection if none is. */
export function dial(call: (events: TcpEvents) => TcpSocket, clock: Clock, events: TcpEvents): TcpSocket {
  const wires: TcpSocket[] = [];
  /** The call that was answered first, or -1 if it has given up. */
  let chosen: number | undefined;
  const choose = (index: number): boolean => {
    if (chosen === undefined) {
      chosen = index;
      for (const [other, wire] of wires.entries()) if (other !== index) wire.close();
    }
    return chosen === index;
  };
  const attempt = (): void => {
    const index = wires.length;
    if (chosen !== undefined) return;
    if (index * RETRY >= PATIENCE) {
      choose(-1);
      events.close();
      return;
    }
    wires.push(
      call({
        open: () => choose(index) && events.open(),
        data: (bytes) => chosen === index && events.data(bytes),
        close: () => choose(index) && events.close(),
      }),
    );
    clock.at(clock.now() + RETRY, attempt);
  };
  attempt();
  return {
    write: (bytes) => wires[chosen ?? -1]?.write(bytes),
    close: () => (chosen === undefined ? void choose(-1) : wires[chosen]?.close()),
  };
}
