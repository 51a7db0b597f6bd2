// A second opinion on a schedule. It imports none of the scheduler's code: directions come from the full delay model,
// axis angles from spherical trigonometry, and limits straight from the catalogues' entries.
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { toGeodetic } from '../../src/vlbi/data/geodesy.js';
import { allocateObservations, type Session } from '../../src/vlbi/data/session.js';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { sunDirection } from '../../src/vlbi/earth/sky.js';
import type { AntennaAxis, BandSensitivity, MaskCurve, SkedMask } from '../../src/vlbi/formats/sked/index.js';
import type { Schedule } from '../../src/vlbi/simulation/scheduling/schedule.js';
import type { ScheduleOptions } from '../../src/vlbi/simulation/scheduling/schedule-options.js';
import { addSeconds, epochFromIso } from '../../src/vlbi/time/epoch.js';

export interface Limits {
  axes: AntennaAxis[];
  masks: SkedMask[];
  bands: BandSensitivity[];
}

export interface Violation {
  kind: 'slew' | 'limit' | 'wrap' | 'mask' | 'elevation' | 'sun' | 'snr' | 'length';
  station?: string;
  scan: number;
}

/** What the manual says of the built-in antennas. */
const BUILT_IN: Limits = {
  axes: [
    { rateDegPerMin: 720, overheadS: 5, minDeg: -90, maxDeg: 450 },
    { rateDegPerMin: 360, overheadS: 5, minDeg: 5, maxDeg: 88 },
  ],
  masks: [],
  bands: ['X', 'S'].map((band) => ({ band, sefdJy: 2500 })),
};

export function limitsOf(products: ProductSet, name: string): Limits {
  const antenna = products.best('sked-antennas')?.data.entries.find((entry) => entry.name === name);
  if (!antenna) return BUILT_IN;
  const equipment = products.best('sked-equipment')!.data.entries.filter((entry) => entry.name === name);
  return {
    axes: antenna.axes,
    masks: products.best('sked-masks')!.data.entries.filter((mask) => antenna.maskId && mask.name === name),
    bands: (equipment.find(({ id, bands }) => id === antenna.equipmentId && bands[0].band === 'X') ?? equipment[0])
      .bands,
  };
}

const DEG = Math.PI / 180;
const sin = (deg: number) => Math.sin(deg * DEG);
const cos = (deg: number) => Math.cos(deg * DEG);
const asin = (value: number) => Math.asin(value) / DEG;
const atan2 = (y: number, x: number) => Math.atan2(y, x) / DEG;

/** Start, two points between, and end. */
const SAMPLES = [0, 1 / 3, 2 / 3, 1];

type Look = { az: number; el: number };

/** For each pointing in the schedule's order, where the source stands at each sample. */
function looks({ stations, sources, scans }: Schedule, products: ProductSet): Look[][] {
  const samples = scans.flatMap(({ source, start, pointings }) =>
    pointings.flatMap(({ station, durationS }) =>
      SAMPLES.map((share) => ({
        epoch: addSeconds(epochFromIso(start), share * durationS),
        source: sources.findIndex(({ name }) => name === source),
        station: stations.findIndex(({ name }) => name === station),
      })),
    ),
  );
  const observations = allocateObservations(samples.length);
  samples.forEach(({ station }, at) => {
    observations.scan[at] = at;
    observations.station.set([station, (station + 1) % stations.length], 2 * at);
  });
  const session: Session = {
    ...{ name: 'check', format: 'ngs', simulated: true, vgos: false, warnings: [], scans: samples, observations },
    stations: stations.map(({ name, xM, yM, zM }) => ({ name, positionM: [xM, yM, zM] })),
    sources: sources.map(({ name, raDeg, decDeg }) => ({ name, raRad: raDeg * DEG, decRad: decDeg * DEG })),
  };
  const { sight } = linearise(session, products, modelOptionsSchema.parse({}));
  const lookAt = (at: number) => ({ az: sight.azimuthRad[2 * at] / DEG, el: sight.elevationRad[2 * at] / DEG });
  return Array.from({ length: samples.length / SAMPLES.length }, (_, pointing) =>
    SAMPLES.map((_, sample) => lookAt(pointing * SAMPLES.length + sample)),
  );
}

function axisAngles(mount: string, { az, el }: Look, latitude: number): [number, number] {
  if (mount === 'AZEL') return [az, el];
  if (mount === 'X-YN') return [atan2(cos(el) * sin(az), sin(el)), asin(cos(el) * cos(az))];
  if (mount === 'X-YE') return [atan2(-cos(el) * cos(az), sin(el)), asin(cos(el) * sin(az))];
  return [
    atan2(-cos(el) * sin(az), cos(latitude) * sin(el) - sin(latitude) * cos(el) * cos(az)),
    asin(sin(latitude) * sin(el) + cos(latitude) * cos(el) * cos(az)),
  ];
}

function maskValue({ shape, argumentsDeg: x, valuesDeg: y }: MaskCurve, at: number): number {
  const next = x.findIndex((value) => value > at);
  if (next <= 0) return y[next === 0 ? 0 : y.length - 1];
  if (shape === 'steps') return y[next - 1];
  return (y[next - 1] * (x[next] - at) + y[next] * (at - x[next - 1])) / (x[next] - x[next - 1]);
}

function isMasked({ kind, curve }: SkedMask, look: Look, [first, second]: number[]): boolean {
  if (kind === 'horizon') return look.el < maskValue(curve, look.az);
  return (
    second < curve.argumentsDeg[0] || second > curve.argumentsDeg.at(-1)! || Math.abs(first) > maskValue(curve, second)
  );
}

function sefd({ bands }: Limits, letter: string, elevation: number): number {
  const { sefdJy, elevationModel: model } = bands.find(({ band }) => band === letter)!;
  return model ? sefdJy * (model.c0 + model.c1 / sin(elevation) ** model.power) : sefdJy;
}

function sunDistance({ raDeg, decDeg }: Schedule['sources'][number], iso: string): number {
  const [x, y, z] = sunDirection(epochFromIso(iso));
  return 90 - asin(sin(decDeg) * z + cos(decDeg) * (x * cos(raDeg) + y * sin(raDeg)));
}

export function checkSchedule(
  schedule: Schedule,
  products = new ProductSet(),
  limitsFor = (name: string) => limitsOf(products, name),
): Violation[] {
  const options = schedule.options as ScheduleOptions;
  const stations = new Map(
    schedule.stations.map(({ name, xM, yM, zM, mount }) => {
      const latitude = toGeodetic([xM, yM, zM]).latitudeRad / DEG;
      return [
        name,
        { mount, latitude, limits: limitsFor(name), last: undefined as { endS: number; angles: number[] } | undefined },
      ];
    }),
  );
  const allLooks = looks(schedule, products).values();
  const violations: Violation[] = [];

  schedule.scans.forEach(({ source: sourceName, start, pointings, observations }, scan) => {
    const flag = (broken: boolean, kind: Violation['kind'], station?: string) =>
      broken && violations.push({ kind, station, scan });
    const source = schedule.sources.find(({ name }) => name === sourceName)!;
    const startS = Date.parse(start) / 1000;
    flag(sunDistance(source, start) < options.minSunDistanceDeg, 'sun');

    const recordings = new Map<string, { durationS: number; elevation: number; limits: Limits }>();
    for (const { station, durationS, axis1Deg } of pointings) {
      const state = stations.get(station)!;
      const { axes, masks } = state.limits;
      const track: Look[] = allLooks.next().value!;
      let wrapDeg = axis1Deg;
      const angles = track.map((look) => {
        const [first, second] = axisAngles(state.mount, look, state.latitude);
        wrapDeg = first + 360 * Math.round((wrapDeg - first) / 360);
        return [wrapDeg, second];
      });
      flag(Math.abs(angles[0][0] - axis1Deg) * cos(angles[0][1]) > 0.03, 'wrap', station);
      flag(
        angles.some((pair) => pair.some((deg, axis) => deg < axes[axis].minDeg || deg > axes[axis].maxDeg)),
        'limit',
        station,
      );
      flag(
        track.some((look, at) => masks.some((mask) => isMasked(mask, look, angles[at]))),
        'mask',
        station,
      );
      flag(
        track.some(({ el }) => el < options.minElevationDeg),
        'elevation',
        station,
      );
      const endS = startS + durationS;
      flag(
        durationS < options.minScanS || durationS > options.maxScanS || endS > Date.parse(schedule.end) / 1000,
        'length',
        station,
      );
      const { last } = state;
      if (last) {
        const slewsS = axes.map(
          (axis, at) => axis.overheadS + Math.abs(angles[0][at] - last.angles[at]) / (axis.rateDegPerMin / 60),
        );
        flag(last.endS + Math.max(...slewsS) + options.setupS > startS, 'slew', station);
      }
      state.last = { endS, angles: angles.at(-1)! };
      recordings.set(station, { durationS, elevation: track[0].el, limits: state.limits });
    }

    for (const { station1, station2 } of observations) {
      const [a, b] = [recordings.get(station1)!, recordings.get(station2)!];
      const bits = 1e6 * options.dataRateMbps! * Math.min(a.durationS, b.durationS);
      const snr = (band: string, share: number) =>
        0.6 *
        source.fluxJy *
        Math.sqrt((share * bits) / sefd(a.limits, band, a.elevation) / sefd(b.limits, band, b.elevation));
      // The elevations of scheduler and check differ by an arcminute, which moves an SEFD by up to 0.2 %.
      flag(
        Math.min(snr('X', 10 / 16) / options.targetSnrX, snr('S', 6 / 16) / options.targetSnrS) < 0.998,
        'snr',
        station1,
      );
    }
  });
  return violations;
}
