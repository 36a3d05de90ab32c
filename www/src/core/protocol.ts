// The messages between the page and its worker.

import type { Playground } from "contractum";

export type Method = keyof Playground;
export type Reply<M extends Method> = ReturnType<Playground[M]>;
export type Call = { [M in Method]: { method: M; given: Parameters<Playground[M]> } }[Method];

export interface ToWorker {
  module: WebAssembly.Module;
  call: Call;
}

export type FromWorker =
  | { is: "progress"; units: number }
  | { is: "reply"; reply: Reply<Method> }
  | { is: "failure"; cause: string };
