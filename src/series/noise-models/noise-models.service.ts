import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Call, Compute, newResource } from '../../platform/index.js';
import { type NoiseGroup, NoiseModel, type StationNoiseValue } from '../../solutions/noise-model.entity.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { PS_PER_M } from '../../vlbi/numerics/units.js';
import { fitPowerLaw, impliedNoise } from '../../vlbi/series/allan.js';
import { NO_MATCH_ADVICE, noValues, Selector, stationsIn } from '../selection.js';
import { allanDefaults, QuantityLoader } from '../statistics/quantity-loader.js';
import { allanTask } from '../statistics/statistics.tasks.js';
import type { CreateNoiseModelInput, Derivation } from './noise-models.schemas.js';

/** From the square of a series' unit to cm². A clock series is a difference, whose noise two clocks share. */
const TO_CM2: Record<NoiseGroup, number> = { zwd: 0.1 ** 2, clock: (100 / PS_PER_M) ** 2 / 2 };

@Injectable()
export class NoiseModelsService {
  constructor(
    private readonly database: DataSource,
    private readonly selector: Selector,
    private readonly quantities: QuantityLoader,
    private readonly compute: Compute,
  ) {}

  async create(input: CreateNoiseModelInput, call: Call): Promise<NoiseModel> {
    const { name, fromSolutions } = input;
    if (!fromSolutions && input.zwd.length + input.clock.length === 0) {
      throw new InputError('invalid-option', 'Give fromSolutions, or values for zwd or clock.', {
        field: 'fromSolutions',
      });
    }
    const valuesOf = async (group: NoiseGroup): Promise<StationNoiseValue[]> => {
      const derived = fromSolutions?.quantities.includes(group) ? await this.derive(group, fromSolutions, call) : [];
      const byStation = new Map([...derived, ...input[group]].map((value) => [value.station, value]));
      return [...byStation.values()];
    };
    const values = { zwd: await valuesOf('zwd'), clock: await valuesOf('clock') };
    const model = { ...newResource(call.caller), name, ...values, derivedFrom: fromSolutions ?? null };
    await this.database.manager.insert(NoiseModel, model);
    return model;
  }

  /** A station whose series is too short, or was always held as the reference clock is, gets no value. */
  private async derive(
    quantity: NoiseGroup,
    derivation: Derivation,
    { caller, signal }: Call,
  ): Promise<StationNoiseValue[]> {
    const options = { ...allanDefaults({ quantity }), ...derivation };
    const values: StationNoiseValue[] = [];
    for (const station of derivation.stations ?? (await stationsIn(await this.selector.select(derivation, caller)))) {
      const segments = await this.quantities.load({ ...derivation, quantity, station }, caller);
      const points = await this.compute.run(allanTask, { segments, options }, { signal });
      const exponent = fitPowerLaw(points)?.exponent;
      if (exponent === undefined && derivation.stations)
        throw noValues(`${station} has no ${quantity} series to analyse.`);
      if (exponent === undefined) continue;
      values.push({ station, psdCm2PerDay: impliedNoise(points, 'random-walk') * TO_CM2[quantity], exponent });
    }
    if (values.length === 0)
      throw noValues(`No solution that matches has a ${quantity} series to analyse. ${NO_MATCH_ADVICE}`);
    return values;
  }
}
