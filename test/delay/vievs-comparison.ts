// Sets the delay model beside VieVS's computed delays, and takes their differences away one by one.
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { toDate } from '../../src/vlbi/time/epoch.js';
import { minus, spreadPs } from './differences.js';

/** Each adds to those before it. */
const TOWARD_VIEVS = {
  defaults: {},
  noAprioriGradients: { aprioriGradients: false },
  linearEop: { eopInterpolation: 'linear' },
  noThermalLag: { thermalLag: false },
};

const VIEVS_TERMS = {
  hydrostaticDelay: 'trop_s',
  axisOffset: 'axis_offset_s',
  thermalExpansion: 'thermal_s',
  gravitationalDeformation: 'gravdef_s',
};

/** Gives a column of VieVS's table in the session's order. */
function columnsOf({ scans, stations, observations }, gzippedCsv) {
  const { data } = Papa.parse(gunzipSync(gzippedCsv).toString(), { header: true, skipEmptyLines: true });
  const byKey = new Map(data.map((row) => [`${row.utc}Z ${row.station1} ${row.station2}`, row]));
  const nameAt = (end) => stations[observations.station[end]].name;
  const rows = Array.from(observations.scan, (scan, i) =>
    byKey.get(`${toDate(scans[scan].epoch).toISOString()} ${nameAt(2 * i)} ${nameAt(2 * i + 1)}`),
  );
  return (name) => Float64Array.from(rows, (row) => Number(row[name]));
}

export function compareWithVievs(session, products, gzippedCsv) {
  const vievs = columnsOf(session, gzippedCsv);
  const options = {};
  const stepsPs = {};
  let result;
  for (const [step, change] of Object.entries(TOWARD_VIEVS)) {
    result = linearise(session, products, modelOptionsSchema.parse(Object.assign(options, change)));
    stepsPs[step] = spreadPs(minus(result.computedS, vievs('computed_s')));
  }

  const termsPs = {};
  let restS = minus(result.computedS, vievs('computed_s'));
  for (const [term, column] of Object.entries(VIEVS_TERMS)) {
    const differenceS = minus(result.termsS[term], vievs(column));
    termsPs[term] = spreadPs(differenceS);
    restS = minus(restS, differenceS);
  }
  return { stepsPs, termsPs: { ...termsPs, rest: spreadPs(restS) } };
}
