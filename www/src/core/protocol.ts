// The messages between the page and its worker.

import type { Playground } from "contractum";
import type { Request } from "../../generated/Request";

export type Method = "catalogue" | "show" | "trail";
export type Reply<M extends Method> = ReturnType<Playground[M]>;

export type Call = { method: "catalogue" } | { method: "show" | "trail"; request: Request };

export interface ToWorker {
  module: WebAssembly.Module;
  call: Call;
}

export type FromWorker =
  | { is: "progress"; units: number }
  | { is: "reply"; reply: Reply<Method> }
  | { is: "failure"; cause: string };
