import { setTimeout as sleep } from "node:timers/promises";
import { type Answer, answerCall, answerWith, type Call } from "../api/calls.ts";
import { REPORTS } from "../mqtt/page-tracker.ts";
import type { FromFront } from "./messages.ts";
import type { OrderKeeper } from "./order-keeper.ts";

/** Milliseconds for which a status is waited for from the main process. */
const PATIENCE = 40;

const HALTS = new Map<string, "stop" | "pause">([
  ["POST /api/stop", "stop"],
  ["POST /api/pause", "pause"],
]);

/** Passes HTTP calls to the main process. A stop or a pause is given first, and neither they nor a status wait long for it. Positions never go there. */
export class Forwarder {
  /** The main process's last, as JSON. */
  status = "";
  private calls = 0;
  private readonly waiting = new Map<number, (answer: Answer) => void>();

  constructor(
    private readonly keeper: OrderKeeper,
    private readonly post: (message: FromFront, body?: Uint8Array[]) => void,
  ) {}

  async answer(request: Call, gone: AbortSignal): Promise<Answer> {
    if (request.line === REPORTS) return answerCall((body) => this.keeper.passOn(body), request, gone);
    const halt = HALTS.get(request.line);
    if (halt) this.keeper.halt(halt);
    else if (request.line !== "GET /api/status") return this.forward(request, gone);
    // With a body that is not JSON, the main process would refuse a halt that has been given.
    const answer = await Promise.race([this.forward({ ...request, body: [] }, gone), sleep(PATIENCE)]);
    return answer ?? answerWith(this.keeper.update(JSON.parse(this.status)));
  }

  take(call: number, answer: Answer): void {
    this.waiting.get(call)?.(answer);
    this.waiting.delete(call);
  }

  private forward({ line, query, body }: Call, gone: AbortSignal): Promise<Answer> {
    const call = this.calls++;
    this.post({ kind: "call", call, line, query }, body);
    gone.addEventListener("abort", () => this.post({ kind: "gone", call }));
    return new Promise((resolve) => this.waiting.set(call, resolve));
  }
}
