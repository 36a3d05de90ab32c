// Talks to the worker. Only the latest call matters, so a newer one replaces whatever is waiting or running.

import type { Call, FromWorker, Method, Reply, ToWorker } from "./protocol";

/** Milliseconds that outdated work may go on. Most ends sooner, which keeps the worker and its memory. */
const GRACE = 150;

export type Outcome<T> =
  { is: "reply"; reply: T } | { is: "failure"; cause: string } | { is: "replaced" } | { is: "stopped" };

interface Job {
  call: Call;
  settle: (outcome: Outcome<Reply<Method>>) => void;
  onProgress: (units: number) => void;
}

export class Core {
  private worker?: Worker;
  private running?: Job;
  private waiting?: Job;
  private deadline?: number;

  private constructor(private readonly module: WebAssembly.Module) {}

  static async load(): Promise<Core> {
    const response = await fetch(new URL(BUILT.wasm, import.meta.url));
    if (!response.ok) throw new Error(`its core could not be fetched (${response.status})`);
    // Not the streaming form, which needs a header that some hosts lack.
    return new Core(await WebAssembly.compile(await response.arrayBuffer()));
  }

  ask<C extends Call>(
    call: C,
    onProgress: Job["onProgress"] = () => {},
  ): Promise<Outcome<Reply<C["method"]>>> {
    return new Promise((settle) => {
      this.waiting?.settle({ is: "replaced" });
      this.waiting = { call, onProgress, settle: settle as Job["settle"] };
      if (this.running) this.deadline ??= window.setTimeout(() => this.abandon({ is: "replaced" }), GRACE);
      else this.startWaiting();
    });
  }

  stop(): void {
    this.waiting?.settle({ is: "stopped" });
    this.waiting = undefined;
    if (this.running) this.abandon({ is: "stopped" });
  }

  private startWaiting(): void {
    [this.running, this.waiting] = [this.waiting, undefined];
    if (!this.running) return;
    this.worker ??= this.spawn();
    this.worker.postMessage({ module: this.module, call: this.running.call } satisfies ToWorker);
  }

  private spawn(): Worker {
    const worker = new Worker(new URL(BUILT.worker, import.meta.url), { type: "module" });
    const receive = (message: FromWorker): void => {
      if (worker !== this.worker) return;
      if (message.is === "progress") this.running?.onProgress(message.units);
      else if (message.is === "reply") this.finish(message);
      else this.abandon(message);
    };
    worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
    worker.onerror = (event) =>
      receive({ is: "failure", cause: event.message || "the worker did not start" });
    return worker;
  }

  /** Wasm cannot be interrupted, nor trusted after a trap, so the next call gets a new worker. */
  private abandon(outcome: Outcome<never>): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(outcome);
  }

  private finish(outcome: Outcome<Reply<Method>>): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
    this.running?.settle(outcome);
    this.startWaiting();
  }
}
