import type { TcpSocket } from "../../robots/espruino/host.ts";
import type { Network } from "./network.ts";

/** A robot's Wi-Fi, which can fade out one way or both, and neither end is told. */
export class CutLink {
  /** Whether nothing gets to the robot, and whether nothing gets out. */
  private isDeaf = false;
  private isMute = false;
  /** How to end each connection that has lost bytes. */
  private readonly broken = new Set<() => void>();

  constructor(private readonly open: Network["connectSocket"]) {}

  get isCut(): boolean {
    return this.isDeaf || this.isMute;
  }

  set(isDeaf: boolean, isMute = isDeaf): void {
    [this.isDeaf, this.isMute] = [isDeaf, isMute];
    if (this.isCut) return;
    for (const end of this.broken) end();
    this.broken.clear();
  }

  readonly connect: Network["connectSocket"] = (events) => {
    if (this.isCut) return { write: () => {}, close: () => {} };
    const end = (): void => {
      wire.close();
      events.close();
    };
    const unlessCut =
      <Value>(pass: (value: Value) => void, way: "isDeaf" | "isMute" = "isDeaf") =>
      (value: Value): void =>
        this[way] ? void this.broken.add(end) : pass(value);
    const wire: TcpSocket = this.open({
      open: unlessCut<void>(events.open),
      data: unlessCut(events.data),
      close: unlessCut<void>(events.close),
    });
    return { write: unlessCut(wire.write, "isMute"), close: unlessCut<void>(wire.close, "isMute") };
  };
}
