// Shares one worker among those who ask. Only an asker's latest call matters, so it replaces the one before,
// and a long job gives way to shorter ones.

import type { Modules } from "./modules";
import type { Call, FromWorker, Method, Reply, ToWorker } from "./protocol";

/** Milliseconds that outdated work may go on. Most ends sooner, which keeps the worker and its memory. */
const GRACE = 150;
/** Milliseconds that a new job waits for another asker's. */
const PATIENCE = 700;

export type Outcome<T> =
  | { is: "reply"; reply: T }
  | { is: "failure" | "unavailable"; cause: string }
  | { is: "replaced" }
  | { is: "stopped" };

interface Job {
  asker: object;
  call: Call;
  /** The core that it needs, once that has arrived. */
  module?: WebAssembly.Module;
  settle: (outcome: Outcome<Reply<Method>>) => void;
  onProgress: (units: number) => void;
  /** How long it lets another job run. This doubles each time it is put back, so every job gets its time. */
  patience: number;
}

export class Core {
  private worker?: Worker;
  /** What the worker runs. It can hold only one. */
  private module?: WebAssembly.Module;
  private onIdle?: () => void;
  private running?: Job;
  private started = 0;
  private waiting: Job[] = [];
  private deadline?: number;

  constructor(
    private readonly modules: Modules,
    private readonly newWorker: () => Worker,
  ) {}

  ask<C extends Call>(
    asker: object,
    call: C,
    onProgress: Job["onProgress"] = () => {},
  ): Promise<Outcome<Reply<C["method"]>>> {
    return new Promise((settle) => {
      this.withdraw(asker, { is: "replaced" });
      const job: Job = { asker, call, onProgress, settle: settle as Job["settle"], patience: PATIENCE };
      this.enqueue(job);
      void this.prepare(job);
    });
  }

  /** Calls back once, the next time that no job is left. */
  whenIdle(callback: () => void): void {
    this.onIdle = callback;
  }

  private async prepare(job: Job): Promise<void> {
    try {
      job.module = await this.modules(job.call);
    } catch (cause) {
      const why = cause instanceof Error ? cause.message : String(cause);
      if (this.waiting.includes(job)) this.withdraw(job.asker, { is: "unavailable", cause: why });
    }
    this.proceed();
  }

  stop(asker: object): void {
    this.withdraw(asker, { is: "stopped" });
    if (this.running?.asker === asker) this.abandon({ is: "stopped" });
    else this.proceed();
  }

  private withdraw(asker: object, outcome: Outcome<never>): void {
    this.waiting.find((job) => job.asker === asker)?.settle(outcome);
    this.waiting = this.waiting.filter((job) => job.asker !== asker);
  }

  private enqueue(job: Job): void {
    this.waiting = [...this.waiting, job].sort((one, other) => one.patience - other.patience);
  }

  private proceed(): void {
    clearTimeout(this.deadline);
    const running = this.running ?? this.startNext();
    if (!running && this.waiting.length === 0) {
      this.onIdle?.();
      this.onIdle = undefined;
    }
    const next = this.waiting.find(({ module }) => module);
    if (!running || !next) return;
    const isOutdated = this.waiting.some(({ asker }) => asker === running.asker);
    const spent = (): number => performance.now() - this.started;
    const giveWay = (): void => {
      if (!isOutdated) {
        this.enqueue({ ...running, patience: 2 * spent() });
        this.running = undefined;
      }
      this.abandon({ is: "replaced" });
    };
    this.deadline = window.setTimeout(giveWay, isOutdated ? GRACE : next.patience - spent());
  }

  private startNext(): Job | undefined {
    this.running = this.waiting.find(({ module }) => module);
    if (!this.running?.module) return undefined;
    const { module, call } = this.running;
    this.waiting = this.waiting.filter((job) => job !== this.running);
    this.started = performance.now();
    if (module !== this.module) this.dismiss();
    this.module = module;
    this.worker ??= this.spawn();
    this.worker.postMessage({ module, call } satisfies ToWorker);
    return this.running;
  }

  private spawn(): Worker {
    const worker = this.newWorker();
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
    this.dismiss();
    this.finish(outcome);
  }

  private dismiss(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private finish(outcome: Outcome<Reply<Method>>): void {
    this.running?.settle(outcome);
    this.running = undefined;
    this.proceed();
  }
}
