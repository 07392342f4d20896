import type { AedesOptions, AuthenticateError, Client } from "aedes";
import { show } from "../../base/input/source.ts";
import { matches } from "../../robots/wire.ts";
import type { Account } from "./accounts.ts";
import { isSameSecret } from "./secret.ts";

/** MQTT 3.1.1's CONNACK code for "not authorised". */
const NOT_AUTHORISED = 5;

export interface GuardOptions {
  /** Called for each login, so that a robot that has just been flashed can join. */
  accounts(): Account[];
  /** Whether a client without an account may do anything, as is safe only on loopback. */
  isOpen: boolean;
  onRefusal(reason: string): void;
}

const covers = (filter: string, topic: string): boolean =>
  filter.endsWith("/#") ? topic.startsWith(filter.slice(0, -1)) : matches(filter, topic);

/** Holds the embedded broker's clients to their accounts. */
export function guardBroker({ accounts, isOpen, onRefusal }: GuardOptions): AedesOptions {
  const granted = new WeakMap<Client, Account | "anything">();

  const may = (client: Client | null, right: "reads" | "writes", topic: string): boolean => {
    const account = client && granted.get(client);
    if (!account) return false;
    if (account === "anything" || account[right].some((filter) => covers(filter, topic))) return true;
    onRefusal(`${account.username} may not ${right === "reads" ? "subscribe to" : "publish on"} ${show(topic)}`);
    return false;
  };

  /** Why not, if it may not come in. */
  const admit = (client: Client, username: string | undefined, password: string): string | undefined => {
    const all = accounts();
    const account = all.find((account) => account.username === username);
    if (!account) {
      if (!isOpen) return username ? `no such account: ${show(username)}` : "a client gave no login";
    } else if (!isSameSecret(password, account.password)) return `wrong password for ${account.username}`;
    else if (account.clientId ? account.clientId !== client.id : all.some(({ clientId }) => clientId === client.id)) {
      return `${account.username} may not take the client id ${show(client.id)}`;
    }
    granted.set(client, account ?? "anything");
    return undefined;
  };

  return {
    authenticate: (client, username, password, done) => {
      let refusal: string | undefined;
      try {
        refusal = admit(client, username, password?.toString() ?? "");
      } catch (error) {
        refusal = (error as Error).message;
      }
      if (refusal === undefined) return done(null, true);
      onRefusal(refusal);
      return done(Object.assign(new Error(refusal), { returnCode: NOT_AUTHORISED }) as AuthenticateError, false);
    },
    // MQTT 3.1.1 has no way to refuse one message, so the error ends the connection.
    authorizePublish: (client, { topic }, done) => done(may(client, "writes", topic) ? null : new Error("refused")),
    authorizeSubscribe: (client, subscription, done) =>
      done(null, may(client, "reads", subscription.topic) ? subscription : null),
  };
}
