import { request } from "node:http";
import { request as secureRequest } from "node:https";
import { text } from "node:stream/consumers";
import { InputError, MissionError } from "../../base/errors.ts";

/** No station answered. */
export class NoStation extends MissionError {}

export interface Client {
  /** Without a body it is a GET. It gives up when the station has said nothing for `seconds`. */
  call<Answer>(route: string, body?: object, seconds?: number): Promise<Answer>;
}

export function connectClient(url: string, token: string): Client {
  return {
    call: async <Answer>(route: string, body?: object, seconds = 10): Promise<Answer> => {
      const { status, content } = await exchange(new URL(`/api/${route}`, url), token, body, seconds).catch(
        (error: NodeJS.ErrnoException) => {
          throw new NoStation(`no station answers at ${url}: ${error.code ?? error.message}`);
        },
      );
      let answer: { error?: string };
      try {
        answer = JSON.parse(content);
      } catch {
        throw new NoStation(`what answers at ${url} is not a Giveway station`);
      }
      if (status === 200) return answer as Answer;
      throw new (status === 409 || status >= 500 ? MissionError : InputError)(String(answer?.error));
    },
  };
}

function exchange(
  url: URL,
  token: string,
  body: object | undefined,
  seconds: number,
): Promise<{ status: number; content: string }> {
  return new Promise((resolve, reject) => {
    const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
    const options = { method: body ? "POST" : "GET", headers, timeout: seconds * 1000, agent: false };
    const sending = (url.protocol === "https:" ? secureRequest : request)(url, options, (response) => {
      text(response).then((content) => resolve({ status: response.statusCode ?? 500, content }), reject);
    });
    sending.on("error", reject).on("timeout", () => sending.destroy(new Error(`silent for ${seconds} s`)));
    sending.end(body && JSON.stringify(body));
  });
}
