/** Runs one job at a time. A new one stops the job under way, and waits for its end. */
export class JobTurns {
  private job: { ended: Promise<unknown>; cancelling: AbortController } | undefined;

  take<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const cancelling = new AbortController();
    this.cancel();
    const ended = Promise.allSettled([this.job?.ended])
      .then(() => work(cancelling.signal))
      .finally(() => this.job?.cancelling === cancelling && (this.job = undefined));
    this.job = { ended, cancelling };
    return ended;
  }

  /** Shares the failure of a job that it waits for, but not its being cancelled. */
  async idle(): Promise<void> {
    while (this.job) {
      const { ended, cancelling } = this.job;
      await ended.catch((error: unknown) => {
        if (!cancelling.signal.aborted) throw error;
      });
    }
  }

  cancel(): void {
    this.job?.cancelling.abort();
  }
}
