// The same accounts as files for Mosquitto 2.
import { pbkdf2Sync, randomBytes } from "node:crypto";
import type { Account } from "./accounts.ts";

/** As Mosquitto's own tool has them. The passwords are random, so more rounds would add nothing. */
const ROUNDS = 101;
const SALT_BYTES = 12;
const HASH_BYTES = 64;

const linesOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");

export const accessList = (accounts: Account[]): string =>
  accounts
    .map(({ username, reads, writes }) =>
      linesOf([
        `user ${username}`,
        ...reads.map((filter) => `topic read ${filter}`),
        ...writes.map((filter) => `topic write ${filter}`),
      ]),
    )
    .join("\n");

export const passwordFile = (accounts: Account[]): string =>
  linesOf(
    accounts.map(({ username, password }) => {
      const salt = randomBytes(SALT_BYTES);
      const hash = pbkdf2Sync(password, salt, ROUNDS, HASH_BYTES, "sha512");
      return `${username}:$7$${ROUNDS}$${salt.toString("base64")}$${hash.toString("base64")}`;
    }),
  );

/** It names its client by the login, so that nobody can throw another off the broker by taking its client id. */
export const configuration = (host: string, port: number, accessPath: string, passwordPath: string): string =>
  linesOf([
    `listener ${port} ${host}`,
    "use_username_as_clientid true",
    "allow_anonymous false",
    "set_tcp_nodelay true",
    `acl_file ${accessPath}`,
    `password_file ${passwordPath}`,
  ]);
