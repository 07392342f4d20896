// Aedes numbers each message as it arrives, and gives a client none with a lower number than the last that it gave it.
// But a message that is retained, or has QoS 1 or 2, first waits for the store. So a plain one that follows at once
// would overtake it, and it would be dropped as a duplicate.
import mqemitter, { type Message, type MQEmitter } from "mqemitter";

/**
 * For Aedes's option `mq`: passes messages on in the order of their numbers. Aedes's store in memory answers within one
 * turn of the event loop, so by the end of a turn every message that has a number is here.
 */
export function orderedEmitter(): MQEmitter {
  const emitter = mqemitter({ matchEmptyLevels: true });
  const emit = emitter.emit.bind(emitter);
  const waiting: [Message, ((error?: Error) => void) | undefined][] = [];
  const passOn = (): void => {
    const inOrder = waiting.splice(0).sort(([a], [b]) => a.brokerCounter - b.brokerCounter);
    for (const [message, done] of inOrder) emit(message, done);
  };
  emitter.emit = (message, done) => {
    if (waiting.push([message, done]) === 1) setImmediate(passOn);
  };
  return emitter;
}
