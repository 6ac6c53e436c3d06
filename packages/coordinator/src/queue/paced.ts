// BullMQ's two loops, with other pauses after an error.
import { QueueEvents, Worker, type Job, type Processor, type WorkerOptions } from 'bullmq';
import type { Delivery, Order } from './protocol.js';

/** BullMQ's own pause of five seconds cannot be cut short, and would hold up a process that has been told to stop. */
const CHECK_PAUSE_MS = 1000;

/** After an error that Redis answers with, BullMQ asks for the next job at once. This waits for `pace` first. */
export class PacedWorker extends Worker<Order, Delivery> {
  private readonly loop: Promise<unknown>;

  constructor(
    name: string,
    processor: Processor<Order, Delivery>,
    options: WorkerOptions,
    private readonly pace: () => Promise<void>,
  ) {
    super(name, processor, { ...options, autorun: false });
    this.loop = this.run().catch((error: Error) => this.emit('error', error));
  }

  /**
   * Takes no more jobs, and waits for those in hand. `pause` does that too, but then connects anew even if the worker
   * has been closed meanwhile, and that connection keeps the process alive.
   */
  async drain(): Promise<void> {
    await this.pause(true);
    await this.backend.disconnectBlocking(true);
    await this.loop;
  }

  override async delay(...args: Parameters<Worker['delay']>): Promise<void> {
    await Promise.all([super.delay(...args), this.pace()]);
  }

  protected override async moveToActive(token: string, name?: string): Promise<Job<Order, Delivery>> {
    await this.pace();
    return super.moveToActive(token, name);
  }

  protected override checkConnectionError<T>(action: () => Promise<T>): Promise<T | undefined> {
    return super.checkConnectionError(action, CHECK_PAUSE_MS);
  }
}

export class PacedEvents extends QueueEvents {
  protected override checkConnectionError<T>(action: () => Promise<T>): Promise<T | undefined> {
    return super.checkConnectionError(action, CHECK_PAUSE_MS);
  }
}
