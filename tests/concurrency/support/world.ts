// Sources and callbacks that settle when a fast-check scheduler says so, and that record every breach of the protocol.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Scheduler } from 'fast-check';

/** When a read or a callback answers. */
export type Timing = 'sync' | 'microtask' | 'scheduled';

export interface SourcePlan {
  length: number;
  fails: boolean;
  timing: Timing;
}

export class World {
  readonly breaches: string[] = [];
  readonly sources: { closes: number; isSpent: boolean; isClosing: boolean; isReading: boolean }[] = [];
  /** The signals of the concurrent callbacks that are running. */
  readonly running = new Set<AbortSignal>();
  /** Once this is set, nothing more may be read or called. */
  hasStopped = false;

  constructor(readonly scheduler: Scheduler) {}

  later<T>(timing: Timing, label: string, answer: () => T): T | Promise<T> {
    if (timing === 'sync') return answer();
    return (timing === 'microtask' ? Promise.resolve() : this.scheduler.schedule(Promise.resolve(), label)).then(
      answer,
    );
  }

  /** Gives `first`, `first + 1` and so on, then ends or throws 'source failed'. */
  source({ length, fails, timing }: SourcePlan, first = 0) {
    const state = { closes: 0, isSpent: false, isClosing: false, isReading: false };
    this.sources.push(state);
    let index = 0;
    return {
      next: () => {
        if (state.isReading) this.breaches.push('reads overlap');
        if (state.isSpent || state.closes > 0 || this.hasStopped) this.breaches.push('a read after the end');
        state.isReading = true;
        return this.later(timing, `read ${first + index}`, () => {
          state.isReading = false;
          state.isSpent = index === length;
          if (state.isSpent && fails) throw 'source failed';
          return { done: state.isSpent, value: first + index++ };
        });
      },
      return: () => {
        if (++state.closes > 1) this.breaches.push('closed twice');
        // A source that is still answering a read need not be waited for.
        state.isClosing = timing === 'scheduled' && !state.isReading && !state.isSpent;
        return this.later(timing, `close ${first}`, () => ((state.isClosing = false), { done: true }));
      },
    };
  }

  countOpen(): number {
    return this.sources.filter(({ closes, isSpent }) => closes === 0 && !isSpent).length;
  }

  /** Makes `fn` answer later, and checks that at most `concurrency` calls run at once. */
  callback(timing: Timing, concurrency: number, fn: (value: number) => unknown) {
    let calls = 0;
    return (value: number, _index: number, signal?: AbortSignal) => {
      if (this.hasStopped) this.breaches.push('a callback started after the end');
      if (++calls > concurrency) this.breaches.push('too many callbacks');
      if (signal) this.running.add(signal);
      return this.later(timing, `call ${value}`, () => {
        calls--;
        this.running.delete(signal!);
        return fn(value);
      });
    };
  }

  /** Settles all that is scheduled. The clock's move to its next timer takes its turn like any other task. */
  async run(): Promise<void> {
    let isTickDue = false;
    for (await nextTurn(); jest.getTimerCount() > 0 || this.scheduler.count() > 0; await nextTurn()) {
      if (jest.getTimerCount() > 0 && !isTickDue) {
        isTickDue = true;
        this.later('scheduled', 'tick', () => {
          isTickDue = false;
          jest.advanceTimersToNextTimer();
        });
      }
      await this.scheduler.waitNext(1);
    }
  }
}
