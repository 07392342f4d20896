import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

export interface EmbeddedBroker {
  url: string;
  close(): Promise<void>;
}

/** Aedes, on a free port of the loopback interface. */
export async function startBroker(): Promise<EmbeddedBroker> {
  const { Aedes } = await import("aedes");
  const aedes = await Aedes.createBroker();
  const server = createServer({ noDelay: true }, (socket) => aedes.handle(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: async () => {
      server.close();
      await new Promise<void>((done) => aedes.close(done));
    },
  };
}
