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

const enum Flags {
  /** Clean session, with a retained will. */
  Usual = 0x26,
  Login = 0xc0,
}

export interface Identity {
  client: string;
  willTopic: string;
  will: string;
  username?: string;
  password?: string;
}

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

export const connectPacket = (who: Identity, keepAlive: number): string =>
  packet(
    Packet.Connect,
    field("MQTT") +
      bytes(4, Flags.Usual + (who.username ? Flags.Login : 0), 0, keepAlive) +
      field(who.client) +
      field(who.willTopic) +
      field(who.will) +
      (who.username ? field(who.username) + field(who.password || "") : ""),
  );

/** All of a PUBLISH but its payload. It is retained, so that a robot that subscribes late gets the newest at once. */
export const publishHeader = (topic: string, payloadLength: number): string =>
  header(Packet.RetainedPublish, 2 + topic.length + payloadLength) + field(topic);

export const publishPacket = (topic: string, payload: string): string => publishHeader(topic, payload.length) + payload;

export const subscribePacket = (id: number, topic: string): string =>
  packet(Packet.Subscribe, bytes(id >> 8, id & 255) + field(topic) + "\0");

export const unsubscribePacket = (id: number, topic: string): string =>
  packet(Packet.Unsubscribe, bytes(id >> 8, id & 255) + field(topic));

export const PING_PACKET = header(Packet.Pingreq, 0);
