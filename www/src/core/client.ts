// Shares one worker among those who ask. Only an asker's latest call matters, so it replaces the one before,
// and a long job gives way to shorter ones.

import type { Call, FromWorker, Method, Reply, ToWorker } from "./protocol";

/** Milliseconds that outdated work may go on. Most ends sooner, which keeps the worker and its memory. */
const GRACE = 150;
/** Milliseconds that a new job waits for another asker's. */
const PATIENCE = 700;

export type Outcome<T> =
  { is: "reply"; reply: T } | { is: "failure"; cause: string } | { is: "replaced" } | { is: "stopped" };

interface Job {
  asker: object;
  call: Call;
  settle: (outcome: Outcome<Reply<Method>>) => void;
  onProgress: (units: number) => void;
  /** How long it lets another job run. This doubles each time it is put back, so every job gets its time. */
  patience: number;
}

export async function compileCore(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw new Error(`its core could not be fetched (${response.status})`);
  // Not the streaming form, which needs a header that some hosts lack.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Core {
  private worker?: Worker;
  private running?: Job;
  private started = 0;
  private waiting: Job[] = [];
  private deadline?: number;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly newWorker: () => Worker,
  ) {}

  ask<C extends Call>(
    asker: object,
    call: C,
    onProgress: Job["onProgress"] = () => {},
  ): Promise<Outcome<Reply<C["method"]>>> {
    return new Promise((settle) => {
      this.withdraw(asker, { is: "replaced" });
      this.enqueue({ asker, call, onProgress, settle: settle as Job["settle"], patience: PATIENCE });
      this.proceed();
    });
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
    const [next] = this.waiting;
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
    this.running = this.waiting.shift();
    if (!this.running) return undefined;
    this.started = performance.now();
    this.worker ??= this.spawn();
    this.worker.postMessage({ module: this.module, call: this.running.call } satisfies ToWorker);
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
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(outcome);
  }

  private finish(outcome: Outcome<Reply<Method>>): void {
    this.running?.settle(outcome);
    this.running = undefined;
    this.proceed();
  }
}
