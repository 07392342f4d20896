import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Body } from "./body.ts";
import { inBursts } from "./bursts.ts";
import { CutLink } from "./cut-link.ts";
import { createDelivery, type Faults, lagged, withDelivery } from "./faults.ts";
import { harnessFor } from "./harness.ts";
import { type Network, tapped } from "./network.ts";
import type { Running, Runtime } from "./runtimes.ts";
import type { SimulationOptions } from "./simulate.ts";

export interface ControllersOptions extends Pick<SimulationOptions, "trueSpeeds" | "onTraffic"> {
  fleet: string;
  clock: Clock;
  network: Network;
  runtime: Runtime;
  faults: Faults;
  random: Random;
}

/** The simulated robots' programs, and their Wi-Fi. */
export class Controllers {
  private readonly programs = new Map<Body, Running>();
  private readonly links = new Map<string, CutLink>();

  constructor(
    private readonly options: ControllersOptions,
    private readonly onCrash: (reason: string) => void,
  ) {}

  get isAnyCut(): boolean {
    return [...this.links.values()].some((link) => link.isCut);
  }

  isOn(body: Body): boolean {
    return this.programs.has(body);
  }

  /** The work that its program has done since it was switched on. */
  loopsOf(body: Body): number | undefined {
    return this.programs.get(body)?.loops?.();
  }

  shiftClock(body: Body, seconds: number): void {
    this.programs.get(body)?.shiftClock?.(seconds);
  }

  /** Its interpreter hangs. The motors keep their last command until the watchdog has restarted the program. */
  freeze(body: Body): void {
    this.programs.get(body)?.freeze?.();
  }

  linkOf(id: string): CutLink {
    const { network, faults, clock, random } = this.options;
    if (!this.links.has(id)) {
      let open = network.connectSocket.bind(network);
      if (faults.lag) open = lagged(open, faults.lag, clock);
      if (faults.burst) open = inBursts(open, faults.burst, clock, random.fork());
      this.links.set(id, new CutLink(open));
    }
    return this.links.get(id) as CutLink;
  }

  async switchOn(body: Body): Promise<void> {
    const { clock, fleet, faults, random, runtime, trueSpeeds = {}, onTraffic } = this.options;
    const { id, maxSpeed } = body.robot;
    const isFaulty = faults.loss > 0 || faults.delay > 0 || faults.repeat;
    const deliver = createDelivery(faults, clock, random.fork());
    const harness = harnessFor(body, {
      fleet,
      clock,
      uptime: random.between(0, 1000),
      maxSpeed: Object.hasOwn(trueSpeeds, id) ? trueSpeeds[id] : maxSpeed,
      connect: tapped(
        (events) => this.linkOf(id).connect(isFaulty ? withDelivery(events, deliver) : events),
        (direction, bytes) => onTraffic?.(id, direction, bytes, clock.now()),
      ),
      crash: (reason) => this.onCrash(`robot ${id} crashed: ${reason}`),
    });
    this.programs.set(body, await runtime(harness));
  }

  /** Its motors lose their power too. */
  async switchOff(body: Body): Promise<void> {
    const program = this.programs.get(body);
    this.programs.delete(body);
    body.command(this.options.clock.now(), 0, 0, 0);
    await program?.stop();
  }

  async close(): Promise<void> {
    for (const body of [...this.programs.keys()]) await this.switchOff(body);
  }
}
