// The MQTT 3.1.1 packets that a robot sends, as binary strings. Everything travels at QoS 0.

/** A packet's first byte. */
export const enum Packet {
  Connect = 0x10,
  Connack = 0x20,
  RetainedPublish = 0x31,
  Subscribe = 0x82,
  Unsubscribe = 0xa2,
  Pingreq = 0xc0,
  Pingresp = 0xd0,
}

/** Clean session, with a retained will. */
const CONNECT_FLAGS = 0x26;

const bytes = String.fromCharCode;

const field = (text: string): string => bytes(text.length >> 8, text.length & 255) + text;

/** The body may have up to 2,097,151 bytes. */
const header = (type: number, length: number): string =>
  length < 128
    ? bytes(type, length)
    : length < 16384
      ? bytes(type, (length & 127) | 128, length >> 7)
      : bytes(type, (length & 127) | 128, ((length >> 7) & 127) | 128, length >> 14);

const packet = (type: number, body: string): string => header(type, body.length) + body;

export const connectPacket = (client: string, keepAlive: number, willTopic: string, will: string): string =>
  packet(
    Packet.Connect,
    field("MQTT") + bytes(4, CONNECT_FLAGS, 0, keepAlive) + field(client) + field(willTopic) + field(will),
  );

/** All of a PUBLISH but its payload. It is retained, so that a robot that subscribes late gets the newest at once. */
export const publishHeader = (topic: string, payloadLength: number): string =>
  header(Packet.RetainedPublish, 2 + topic.length + payloadLength) + field(topic);

export const publishPacket = (topic: string, payload: string): string => publishHeader(topic, payload.length) + payload;

export const subscribePacket = (id: number, topic: string): string =>
  packet(Packet.Subscribe, bytes(id >> 8, id & 255) + field(topic) + "\0");

export const unsubscribePacket = (id: number, topic: string): string =>
  packet(Packet.Unsubscribe, bytes(id >> 8, id & 255) + field(topic));

export const pingPacket = (): string => header(Packet.Pingreq, 0);
