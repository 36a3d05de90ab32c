// The only place where the core runs, so that the page's thread never computes.

import init, { openPlayground, type Playground } from "contractum";
import type { Call, FromWorker, Method, Reply, ToWorker } from "./protocol";

const send = (message: FromWorker): void => postMessage(message);

let playground: Playground | undefined;

async function answer({ module, call }: ToWorker): Promise<void> {
  if (!playground) {
    await init({ module_or_path: module });
    playground = openPlayground((units) => send({ is: "progress", units }));
  }
  const method = playground[call.method].bind(playground) as (...given: Call["given"]) => Reply<Method>;
  send({ is: "reply", reply: method(...call.given) });
}

addEventListener("message", (event: MessageEvent<ToWorker>) => {
  answer(event.data).catch((cause: unknown) => send({ is: "failure", cause: String(cause) }));
});
