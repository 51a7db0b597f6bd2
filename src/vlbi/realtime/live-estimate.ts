import { adjustedEop, EOP_PARAMETERS } from '../adjustment/eop-parameters.js';
import { eopEstimate, stationEstimates } from '../adjustment/estimates.js';
import { residualTable } from '../adjustment/residual-table.js';
import { SeriesProbes } from '../adjustment/state-series.js';
import { OBSERVATION_STATUS, type ResidualTable, type SeriesQuantity, type StateSeries } from '../data/solution.js';
import { OUTLIER, USED } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { EOP_NAMES, type ParameterLayout } from '../estimation/parameter-layout.js';
import type { ExtraRow } from '../estimation/signal.js';
import { add, rotateBack, scale, subtract } from '../numerics/vector3.js';
import { toIso } from '../time/epoch.js';
import type { Block } from './block.js';
import type { LiveEstimate, StationState } from './stream-events.js';

const EOP_SIGMA_FIELDS = ['sigmaXPoleMas', 'sigmaYPoleMas', 'sigmaUt1Ms', 'sigmaDXMas', 'sigmaDYMas'] as const;

export function blockResiduals({ data, edits }: Block, fit: SmoothedFit): ResidualTable {
  const residualM = Float64Array.from(fit.rowOf, (row) => fit.smoothed.residual[row] ?? NaN);
  return residualTable(data, edits.status, residualM, fit.varianceM2, false);
}

/** The clock that the others are reported against: the one asked for as soon as it is there. */
export function reportedReference({ data, edits, options, state }: Block): number {
  const wanted = data.stationNames.indexOf(options.referenceClock ?? '');
  return state.stations[wanted]?.observed ? wanted : edits.referenceClock;
}

/** Asks the filter for its state at a block's latest scan. */
export class LatestState {
  private probes!: SeriesProbes;
  private firstEopProbe = 0;

  constructor(private readonly block: Block) {}

  readonly rowsFor = (layout: ParameterLayout): ExtraRow[] => {
    const { data, edits, options, latestScanStart } = this.block;
    const latest = { ...data, order: data.order.filter((i) => i >= latestScanStart) };
    this.probes = new SeriesProbes(latest, { ...edits, referenceClock: reportedReference(this.block) }, options);
    const rows = this.probes.rowsFor(layout);
    const timeDays = data.timeDays[latestScanStart];
    this.firstEopProbe = rows.length;
    return [
      ...rows,
      ...EOP_NAMES.map((name): ExtraRow => ({ timeDays, fill: (row) => layout.eop[name].addTo(row, timeDays, 1) })),
    ];
  };

  /** One sample of each series. The stations remember theirs. */
  read(fit: SmoothedFit): { estimate: LiveEstimate; series: StateSeries[] } {
    const { data, edits, state, records, latestScanStart } = this.block;
    const { epoch, source } = records[latestScanStart];
    const series = this.probes.read(fit).filter(({ mjd }) => mjd.length > 0);
    const residuals = blockResiduals(this.block, fit);
    const count = (wanted: number): number => edits.status.filter((status) => status === wanted).length;
    const estimate = {
      epoch: toIso(epoch),
      source,
      converged: state.converged,
      referenceClock: data.stationNames[reportedReference(this.block)],
      scanCount: state.scanCount,
      observationsUsed: state.usedSettled + count(USED),
      observationsRejected: state.rejectedSettled + count(OUTLIER),
      chi2PerDof: fit.degreesOfFreedom > 0 ? fit.constants.squareSum / fit.degreesOfFreedom : undefined,
      stations: this.stations(fit, residuals, series),
      eop: this.eop(fit),
      observations: records.slice(latestScanStart).map(({ station1, station2 }, k) => {
        const [residualPs, sigmaPs] = [residuals.residualPs, residuals.sigmaPs].map(
          (column) => column[latestScanStart + k],
        );
        const status = OBSERVATION_STATUS[edits.status[latestScanStart + k]];
        return {
          station1,
          station2,
          status,
          residualPs: Number.isFinite(residualPs) ? residualPs : undefined,
          sigmaPs,
        };
      }),
    };
    return { estimate, series };
  }

  private stations(fit: SmoothedFit, residuals: ResidualTable, series: StateSeries[]): LiveEstimate['stations'] {
    const { data, state } = this.block;
    return stationEstimates(data, fit, residuals).map((estimate) => {
      const k = data.stationNames.indexOf(estimate.name);
      const station = state.stations[k];
      const own = new Map(series.filter(({ owner }) => owner === estimate.name).map((one) => [one.quantity, one]));
      const sample = (quantity: SeriesQuantity): [number, number] => [
        own.get(quantity)!.value[0],
        own.get(quantity)!.sigma[0],
      ];
      if (own.has('zwd')) station.latest = stationState(toIso(station.lastEpoch), sample);
      const { name, inDatum, sigmaXM, sigmaYM, sigmaZM } = estimate;
      const [[upMm, sigmaUpMm], [eastMm, sigmaEastMm], [northMm, sigmaNorthMm]] = own.has('up')
        ? [sample('up'), sample('east'), sample('north')]
        : [
            [estimate.upMm, estimate.sigmaUpMm],
            [estimate.eastMm, estimate.sigmaEastMm],
            [estimate.northMm, estimate.sigmaNorthMm],
          ];
      const movedMm = subtract([upMm, eastMm, northMm], [estimate.upMm, estimate.eastMm, estimate.northMm]);
      const [xM, yM, zM] = add(
        [estimate.xM, estimate.yM, estimate.zM],
        rotateBack(fit.layout.stations[k].axes, scale(movedMm, 0.001)),
      );
      return {
        ...{ name, active: station.active, inDatum, xM, yM, zM, sigmaXM, sigmaYM, sigmaZM },
        ...{ upMm, eastMm, northMm, sigmaUpMm, sigmaEastMm, sigmaNorthMm },
        ...station.latest!,
      };
    });
  }

  private eop(fit: SmoothedFit): LiveEstimate['eop'] {
    const { data, records, latestScanStart } = this.block;
    const apriori = data.linearisation.eopAt(records[latestScanStart].epoch);
    const entries = EOP_NAMES.flatMap((name, k) => {
      const row = fit.extraRowOf[this.firstEopProbe + k];
      const { field } = EOP_PARAMETERS.find(({ signal }) => signal === name)!;
      const sigma = Math.sqrt(Math.max(0, fit.smoothed.fitVariance[row]));
      return [
        [field, apriori[field] - fit.smoothed.residual[row]],
        [EOP_SIGMA_FIELDS[k], sigma],
      ];
    });
    const { lodMs } = adjustedEop(fit.layout, fit.constants.values, apriori);
    return { ...Object.fromEntries(entries), lodMs, sigmaLodMs: eopEstimate(data, fit).sigmaLodMs };
  }
}

function stationState(lastEpoch: string, sample: (quantity: SeriesQuantity) => [number, number]): StationState {
  const [clockPs, sigmaClockPs] = sample('clock');
  const [zwdMm, sigmaZwdMm] = sample('zwd');
  const [gradientNorthMm, sigmaGradientNorthMm] = sample('gradientNorth');
  const [gradientEastMm, sigmaGradientEastMm] = sample('gradientEast');
  return {
    ...{ lastEpoch, clockPs, sigmaClockPs, zwdMm, sigmaZwdMm },
    ...{ gradientNorthMm, sigmaGradientNorthMm, gradientEastMm, sigmaGradientEastMm },
  };
}
