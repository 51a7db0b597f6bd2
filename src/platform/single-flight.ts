/** Runs a piece of work on demand, never twice at once. Demands that come during a run cause one more. */
export class SingleFlight {
  private running = false;
  private demanded = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  trigger(): void {
    this.demanded = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    while (this.demanded) {
      this.demanded = false;
      await this.work().catch(this.onError);
    }
    this.running = false;
  }
}
