import { InputError, type ProgressListener } from '../../data/diagnostics.js';
import { addSeconds, type Epoch, toIso } from '../../time/epoch.js';
import type { RadioSource } from './antenna.js';
import { bestSubnet, type Candidate } from './candidates.js';
import { fitScan, type FittedScan } from './fit-scan.js';
import type { Network } from './network.js';
import { ScanRules } from './scan-rules.js';
import type { ScheduledScan } from './schedule.js';
import type { ScheduleOptions } from './schedule-options.js';
import { Sky } from './sky.js';
import { StationState } from './station-state.js';

/** How long a station with nothing to observe waits before it tries again. */
const RETRY_S = 60;

/** Sources are compared where they will stand after a usual slew. */
const LOOK_AHEAD_S = 30;

/** A source is less welcome until this long after its last scan. */
const SOURCE_REST_S = 1200;

const MAX_OBSERVATIONS = 1_000_000;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

interface SourceState {
  source: RadioSource;
  index: number;
  scans: number;
  lastStartS: number;
}

/**
 * A greedy scheduler. The station that has been free longest leads the next scan, and takes the source and the
 * partners that gain most for the antenna time spent. Stations left out lead scans of their own, which makes subnets.
 */
export class Scheduler {
  private readonly rules: ScanRules;
  private readonly sky: Sky;
  private readonly stations: StationState[];
  private readonly sources: SourceState[];

  constructor(
    network: Network,
    private readonly options: ScheduleOptions,
    private readonly start: Epoch,
  ) {
    this.rules = new ScanRules(options, network.dataRateMbps);
    this.sky = new Sky(network.sources, start, options);
    this.stations = network.antennas.map((antenna) => new StationState(antenna, options.minElevationDeg));
    this.sources = network.sources.map((source, index) => ({ source, index, scans: 0, lastStartS: -Infinity }));
  }

  /** The scans in order of their start. */
  run(onProgress?: ProgressListener): ScheduledScan[] {
    const scans: ScheduledScan[] = [];
    let observations = 0;
    for (let leader = this.leader(); leader.freeS < this.rules.sessionS; leader = this.leader()) {
      onProgress?.(leader.freeS / this.rules.sessionS, 'scheduling');
      const scan = this.nextScan(leader);
      if (!scan) {
        leader.freeS = this.rules.startFrom(leader.freeS + RETRY_S);
        continue;
      }
      scans.push(scan);
      observations += scan.observations.length;
      if (observations > MAX_OBSERVATIONS) {
        const reason = `The schedule has more than ${MAX_OBSERVATIONS} observations. Shorten it, or set scanIntervalS.`;
        throw new InputError('schedule-too-large', reason, { field: 'durationHours' });
      }
    }
    return scans.sort((a, b) => Date.parse(a.start) - Date.parse(b.start));
  }

  /** Of stations that are free at once, the one that has observed least. */
  private leader(): StationState {
    return this.stations.reduce((best, station) =>
      station.freeS < best.freeS || (station.freeS === best.freeS && station.scans < best.scans) ? station : best,
    );
  }

  private nextScan(leader: StationState): ScheduledScan | undefined {
    for (const { state, stations } of this.rankedCandidates(leader)) {
      const tracked = { fluxJy: state.source.fluxJy, directionAt: this.sky.trackOf(state.index) };
      const inNetworkOrder = this.stations.filter((station) => stations.includes(station));
      const scan = fitScan(inNetworkOrder, tracked, this.rules);
      if (scan && this.sky.isClearOfSun(state.index, scan.startS)) return this.commit(scan, state);
    }
    return undefined;
  }

  private rankedCandidates(leader: StationState): (Candidate & { state: SourceState })[] {
    const timeS = this.rules.startFrom(leader.freeS + LOOK_AHEAD_S);
    const directions = this.sky.directionsAt(timeS);
    const candidates = [];
    for (const state of this.sources) {
      const source = { direction: directions[state.index], fluxJy: state.source.fluxJy };
      const subnet = bestSubnet(leader, this.stations, source, this.rules);
      if (subnet)
        candidates.push({ state, stations: subnet.stations, score: subnet.score * this.weight(state, timeS) });
    }
    return candidates.sort((a, b) => b.score - a.score);
  }

  private weight({ scans, lastStartS }: SourceState, timeS: number): number {
    const rested = Math.max(0.05, Math.min(1, (timeS - lastStartS) / SOURCE_REST_S));
    return this.options.goal === 'source-coverage' ? rested / (1 + scans) ** 3 : rested;
  }

  private commit({ startS, pointings, observations }: FittedScan, state: SourceState): ScheduledScan {
    const direction = this.sky.trackOf(state.index)(startS);
    const durationsS = pointings.map(({ durationS }) => durationS);
    const scan: ScheduledScan = {
      source: state.source.name,
      start: toIso(addSeconds(this.start, startS)),
      epoch: toIso(addSeconds(this.start, startS + Math.floor(Math.min(...durationsS) / 2))),
      pointings: pointings.map(({ station, durationS, atStart }) => ({
        station: station.antenna.name,
        durationS,
        slewS: rounded(station.slewS(atStart), 1),
        azimuthDeg: rounded(station.geometry.azimuthDeg(direction), 3),
        elevationDeg: rounded(station.geometry.elevationDeg(direction), 3),
        axis1Deg: rounded(atStart.axis1Deg, 3),
        axis2Deg: rounded(atStart.axis2Deg, 3),
      })),
      observations: observations.map(({ station1, station2, snr }) => ({
        station1: station1.antenna.name,
        station2: station2.antenna.name,
        snrX: rounded(snr.x, 1),
        snrS: rounded(snr.s, 1),
      })),
    };
    for (const { station, durationS, atEnd } of pointings) station.record(direction, startS + durationS, atEnd);
    if (!this.options.subnets) for (const station of this.stations) station.freeS = startS + Math.max(...durationsS);
    state.scans++;
    state.lastStartS = startS;
    return scan;
  }
}
