import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { AprioriService } from '../../apriori/index.js';
import { type FileLabel, seriesLabel, SolutionSeriesService } from '../../normal-equations/index.js';
import { type Call, type Caller, Compute, Download, Problem } from '../../platform/index.js';
import { SolutionContent, SolutionEop, SolutionStation } from '../../solutions/solution-parts.entity.js';
import { stationField } from '../../vlbi/data/option-fields.js';
import { sessionOf } from '../../solutions/solutions.service.js';
import type { ProductKind } from '../../vlbi/apriori/product-kinds.js';
import type { IvsEopEntry, IvsEopHeader } from '../../vlbi/formats/ivs-eop/index.js';
import { DEFAULT_AGENCY, ivsSolutionName } from '../../vlbi/formats/sinex/index.js';
import type { TroposphereStation } from '../../vlbi/formats/sinex-tro/index.js';
import { epochFromDate } from '../../vlbi/time/epoch.js';
import { statesOf, troposphereAt } from '../scan-series.js';
import {
  isWithin,
  noValues,
  NO_MATCH_ADVICE,
  type Selection,
  type SelectionInput,
  selectionSchema,
  Selector,
  stationsIn,
} from '../selection.js';
import { eopPointSchema, type EopPoint } from '../series.schemas.js';
import { pointQuery } from '../session-series.js';
import { ivsEopTask, sinexTroTask } from './exports.tasks.js';
import { troposphereColumns, type TroposphereScan } from './troposphere-columns.js';

export const sinexTroInput = selectionSchema.extend({
  station: z.array(stationField).min(1).max(1000).optional().describe('By default all in the solutions'),
});

export type SinexTroInput = z.infer<typeof sinexTroInput>;

const MOST_TROPOSPHERE_ROWS = 500_000;

const fileStem = ({ centreCode, solutionCode }: FileLabel): string =>
  ivsSolutionName({ centre: centreCode, solution: solutionCode });

/** Series in the formats of the IVS and the IGS. */
@Injectable()
export class SeriesExports {
  constructor(
    private readonly selector: Selector,
    private readonly solutionSeries: SolutionSeriesService,
    private readonly apriori: AprioriService,
    private readonly compute: Compute,
  ) {}

  async ivsEop(input: SelectionInput, { caller, signal }: Call): Promise<Download> {
    const selection = await this.selector.select(input, caller);
    const entries = await eopEntries(selection);
    if (entries.length === 0)
      throw noValues(`No solution that matches has an estimate of Earth orientation. ${NO_MATCH_ADVICE}`);
    const label = await this.labelOf(selection, caller);
    const header: IvsEopHeader = {
      agency: (label.centreCode ?? DEFAULT_AGENCY).toUpperCase(),
      created: epochFromDate(new Date()),
      description: label.description ?? 'Earth orientation from single VLBI sessions',
      contact: label.contact,
      apriori: await this.aprioriNames(selection, caller),
    };
    const extension = entries.every(({ session }) => session.type === 'intensive') ? 'eopi' : 'eoxy';
    const text = await this.compute.run(ivsEopTask, { entries, header }, { signal });
    return new Download(text, { contentType: 'text/plain', fileName: `${fileStem(label)}.${extension}` });
  }

  async sinexTro(input: SinexTroInput, { caller, signal }: Call): Promise<Download> {
    const selection = await this.selector.select(input, caller);
    const stations: TroposphereStation[] = [];
    let rowsLeft = MOST_TROPOSPHERE_ROWS;
    for (const name of new Set(input.station ?? (await stationsIn(selection)))) {
      const station = await troposphereOf(selection, name, rowsLeft);
      if (station.mjd.length > 0) stations.push(station);
      rowsLeft -= station.mjd.length;
    }
    if (stations.length === 0) throw noValues(`No solution that matches has zenith delays. ${NO_MATCH_ADVICE}`);
    const label = await this.labelOf(selection, caller);
    const simulated = await selection.solutions().andWhere('solution.simulated').getExists();
    const comments = simulated ? ['These values come from simulated sessions.'] : [];
    const header = { ...label, agency: label.centreCode?.toUpperCase(), created: epochFromDate(new Date()), comments };
    const text = await this.compute.run(sinexTroTask, { stations, header }, { signal });
    return new Download(text, { contentType: 'text/plain', fileName: `${fileStem(label)}.tro` });
  }

  private async labelOf({ solutionSeriesId }: Selection, caller: Caller): Promise<FileLabel> {
    return seriesLabel(solutionSeriesId ? await this.solutionSeries.find(solutionSeriesId, caller) : undefined);
  }

  private async aprioriNames(selection: Selection, caller: Caller): Promise<IvsEopHeader['apriori']> {
    const used = selection.parts(SolutionContent).select('unnest(part.apriori_product_ids)', 'hash').distinct();
    const products = await this.apriori.withContent(
      (await used.getRawMany()).map(({ hash }) => hash),
      caller,
    );
    const editionsOf = (wanted: ProductKind): string =>
      [...new Set(products.filter(({ kind }) => kind === wanted).map(({ edition }) => edition))].sort().join(', ');
    return {
      terrestrialFrame: editionsOf('terrestrial-frame'),
      celestialFrame: editionsOf('celestial-frame'),
      subdailyEop: editionsOf('subdaily-eop'),
      eop: editionsOf('eop'),
    };
  }
}

async function eopEntries(selection: Selection): Promise<IvsEopEntry[]> {
  const codes = `ARRAY(SELECT coalesce(two_letter_code, station) FROM solution_station WHERE solution_id = solution.id)`;
  const query = pointQuery(selection, SolutionEop, Object.keys(eopPointSchema.shape)).addSelect(codes, 'stationCodes');
  const points = await query.getRawMany<EopPoint & { stationCodes: string[] }>();
  const solutions = new Map((await selection.solutions().select('solution').getMany()).map((one) => [one.id, one]));
  return points.flatMap(({ stationCodes, ...eop }) => {
    const solution = solutions.get(eop.solutionId);
    return solution ? { session: sessionOf(solution), eop, ...solution.statistics, stationCodes } : [];
  });
}

async function troposphereOf(selection: Selection, name: string, mostRows: number): Promise<TroposphereStation> {
  const scans: TroposphereScan[] = [];
  for await (const solved of statesOf(selection, name)) {
    const { zwd } = solved.states;
    zwd?.mjd.forEach((mjd, index) => {
      if (isWithin(selection, mjd)) scans.push({ mjd, ...troposphereAt(solved, zwd, index) });
    });
    if (scans.length > mostRows) {
      const detail = `A SINEX_TRO file has at most ${MOST_TROPOSPHERE_ROWS} rows. Narrow the time span, or name stations.`;
      throw new Problem(422, 'too-many-values', detail);
    }
  }
  const always = { ...selection, fromMjd: -Infinity, toMjd: Infinity };
  const positions = pointQuery(always, SolutionStation, ['xM', 'yM', 'zM'], true);
  const first = await positions.andWhere('part.station = :name', { name }).limit(1).getRawOne();
  return { name, positionM: first && [first.xM, first.yM, first.zM], ...troposphereColumns(scans) };
}
