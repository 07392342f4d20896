import { createServer, type Socket } from "node:net";
import type { AedesOptions } from "aedes";
import { type Address, listen, urlOf } from "../../base/listen.ts";

const MAX_BYTES_BEFORE_LOGIN = 2 ** 20;

export interface EmbeddedBroker {
  /** For clients on this machine. */
  url: string;
  port: number;
  close(): Promise<void>;
}

/** Aedes. Unless told otherwise it takes a free port of the loopback interface, and lets anyone in. */
export async function startBroker(
  address: Address = { host: "127.0.0.1", port: 0 },
  guard: AedesOptions = {},
): Promise<EmbeddedBroker> {
  const [{ Aedes }, { orderedEmitter }] = await Promise.all([import("aedes"), import("./ordered-emitter.ts")]);
  const aedes = await Aedes.createBroker({ ...guard, mq: orderedEmitter() });
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    const client = aedes.handle(socket);
    // Aedes would gather a packet of any size before it asks who sent it.
    const limit = (): void => {
      if (client.connected) socket.off("readable", limit);
      else if (socket.bytesRead > MAX_BYTES_BEFORE_LOGIN) socket.destroy();
    };
    socket.on("readable", limit);
  });
  const close = async (): Promise<void> => {
    server.close();
    await new Promise<void>((done) => aedes.close(done));
    for (const socket of sockets) socket.destroy();
  };
  try {
    const port = await listen(server, address, "the broker");
    return { url: urlOf("mqtt", { host: address.host, port }), port, close };
  } catch (error) {
    await close();
    throw error;
  }
}
