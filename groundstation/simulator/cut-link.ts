import type { Wire } from "../espruino/host.ts";
import type { Network } from "./network.ts";

/** A robot's Wi-Fi, which can fade out: nothing gets through, and neither end is told. */
export class CutLink {
  isCut = false;
  /** How to end each connection that has lost bytes. */
  private readonly broken = new Set<() => void>();

  constructor(private readonly open: Network["connectWire"]) {}

  set(isCut: boolean): void {
    this.isCut = isCut;
    if (isCut) return;
    for (const end of this.broken) end();
    this.broken.clear();
  }

  readonly connect: Network["connectWire"] = (events) => {
    if (this.isCut) return { write: () => {}, close: () => {} };
    const end = (): void => {
      wire.close();
      events.close();
    };
    const unlessCut =
      <Value>(pass: (value: Value) => void) =>
      (value: Value): void =>
        this.isCut ? void this.broken.add(end) : pass(value);
    const wire: Wire = this.open({
      open: unlessCut<void>(events.open),
      data: unlessCut(events.data),
      close: unlessCut<void>(events.close),
    });
    return { write: unlessCut(wire.write), close: unlessCut<void>(wire.close) };
  };
}
