/** What this process does: `kalvi serve` serves the API and may work on jobs; `kalvi worker` only works. */
export class ServiceRole {
  constructor(
    readonly servesApi: boolean,
    readonly concurrentJobs: number,
    /** Where to listen. A worker that is given a port serves its health and metrics there. */
    readonly port?: number,
  ) {}
}
