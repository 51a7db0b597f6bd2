// Invented a priori products in the providers' layouts.
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { epochFromMjd, toDate } from '../../src/vlbi/time/epoch.js';

const text = (...lines: (string | string[])[]) => `${lines.flat().join('\n')}\n`;
const fixed = (value: number, width: number, decimals: number) => value.toFixed(decimals).padStart(width);
const count = (length: number) => Array.from({ length }, (_, index) => index);

function calendar(mjd: number) {
  const date = toDate(epochFromMjd(mjd));
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

/** 2018-03-10 */
export const SAMPLE_MJD = 58_187;

interface EopSample {
  firstMjd?: number;
  days?: number;
  ut1S?: (mjd: number) => number;
}

/** The x pole is 0.1″ on SAMPLE_MJD and gains 1 mas a day; UT1−UTC is 0.2 s and loses 1 ms a day. */
function eopRows({ firstMjd = SAMPLE_MJD - 8, days = 16, ut1S }: EopSample) {
  return count(days).map((day) => {
    const mjd = firstMjd + day;
    const drift = (mjd - SAMPLE_MJD) / 1000;
    const date = calendar(mjd).map((part) => fixed(part, 4, 0));
    return { mjd, date: date.join(''), x: 0.1 + drift, ut1: ut1S?.(mjd) ?? 0.2 - drift };
  });
}

export const c04Of2014 = (sample: EopSample = {}) =>
  text(
    '      EOP (IERS) 14 C04 TIME SERIES',
    '      Date      MJD      x          y        UT1-UTC       LOD         dX        dY',
    eopRows(sample).map(
      ({ mjd, date, x, ut1 }) =>
        `${date}  ${mjd}${fixed(x, 11, 6)}   0.350000${fixed(ut1, 12, 7)}   0.0010000   0.000200  -0.000100${'   0.000050'.repeat(6)}`,
    ),
  );

export const c04Of2020 = (sample: EopSample = {}) =>
  text(
    '# EOP (IERS) 20 C04 TIME SERIES',
    eopRows(sample).map(
      ({ mjd, date, x, ut1 }) =>
        `${date}   0  ${mjd}.00${fixed(x, 12, 6)}    0.350000${fixed(ut1, 12, 7)}    0.000200   -0.000100${'    0.000050'.repeat(11)}`,
    ),
  );

export const finals = (sample: EopSample & { predictedFromMjd?: number; dXMas?: number } = {}) =>
  text(
    eopRows(sample).map(({ mjd, x, ut1 }) => {
      const flag = mjd >= (sample.predictedFromMjd ?? Infinity) ? 'P' : 'I';
      const date = calendar(mjd).map((part) => fixed(part % 100, 2, 0));
      const start = `${date.join('')} ${mjd}.00 ${flag} ${fixed(x, 9, 6)} 0.000020  0.350000 0.000020  ${flag}${fixed(ut1, 10, 7)} 0.0000100`;
      return flag === 'P'
        ? start
        : `${start}  1.0000 0.0100  I ${fixed(sample.dXMas ?? 0.2, 9, 3)}    0.100    -0.100    0.100`;
    }),
  );

/** ALPHA has jumped in an earthquake, BRAVO is a mobile antenna over a marker, and CHARLIE is plain. */
export const SAMPLE_POSITIONS_M = {
  ALPHA: [6_378_137, 0, 0],
  BRAVO: [0, 6_378_137, 0],
  CHARLIE: [3_194_419, 3_194_419, 4_487_348],
} as const;

/** 2012:100:00000 */
export const SAMPLE_QUAKE_MJD = 56_026;

const SOLUTIONS = [
  {
    name: 'ALPHA',
    code: 9101,
    domes: '90001S001',
    number: 1,
    shiftM: 0,
    valid: '00:000:00000 12:100:00000',
    seen: '01:010:00000 12:050:00000',
  },
  {
    name: 'ALPHA',
    code: 9101,
    domes: '90001S001',
    number: 2,
    shiftM: 0.5,
    valid: '12:100:00000 00:000:00000',
    seen: '12:200:00000 14:300:00000',
  },
  { name: 'BRAVO', code: 9102, domes: '90002M001', number: 1, shiftM: 0, valid: '', seen: '01:010:00000 14:300:00000' },
  {
    name: 'CHARLIE',
    code: 9103,
    domes: '90003S001',
    number: 1,
    shiftM: 0,
    valid: '',
    seen: '01:010:00000 14:300:00000',
  },
].map((solution) => {
  const [x, y, z] = SAMPLE_POSITIONS_M[solution.name as keyof typeof SAMPLE_POSITIONS_M];
  return { ...solution, positionM: [x, y + solution.shiftM, z] };
});

export const ssc = (frame = 'ITRF2014') =>
  text(
    `      ${frame} STATION POSITIONS AT EPOCH 2010.0 AND VELOCITIES`,
    'DOMES NB. SITE NAME        TECH. ID.        X/Vx       Y/Vy         Z/Vz         Sigmas',
    '-'.repeat(100),
    SOLUTIONS.flatMap(({ code, domes, number, positionM, valid }) => [
      `${domes} Some place      VLBI  ${code}${positionM.map((part) => fixed(part, 14, 4)).join('')} 0.0010 0.0020 0.0030${valid && `  ${number} ${valid}`}`,
      `${domes}                                  -.01000       0.02000       0.03000 .00010 .00010 .00010`,
    ]),
  );

const sinex = (blocks: Record<string, string[]>) =>
  text(
    '%=SNX 2.02 IGN 16:020:00000 IGN 01:010:00000 15:045:00000 C 00024 2 X V',
    Object.entries(blocks).flatMap(([name, lines]) => [`+${name}`, ...lines, `-${name}`]),
    '%ENDSNX',
  );

const estimates = (rows: [type: string, site: string, epoch: string, unit: string, value: number][]) =>
  rows.map(
    ([type, site, epoch, unit, value], index) =>
      ` ${fixed(index + 1, 5, 0)} ${type.padEnd(6)} ${site} ${epoch} ${unit.padEnd(4)} 2 ${value.toExponential(14).padStart(21)} 0.10000E-02`,
  );

const sinexFrame = () =>
  sinex({
    'SITE/ID': SOLUTIONS.filter(({ number }) => number === 1).map(
      ({ code, domes, name }) =>
        ` ${code}  A ${domes}   ${name.padEnd(9)}An antenna      0 00 00.0   0 00 00.0     0.0`,
    ),
    'SOLUTION/EPOCHS': SOLUTIONS.map(({ code, number, seen }) => ` ${code}  A    ${number} C ${seen} 10:001:00000`),
    'SOLUTION/ESTIMATE': estimates(
      SOLUTIONS.flatMap(({ code, number, positionM }) =>
        [...positionM, -0.01, 0.02, 0.03].map((value, k): Parameters<typeof estimates>[0][number] => [
          (k < 3 ? 'STA' : 'VEL') + 'XYZ'[k % 3],
          `${code}  A    ${number}`,
          '10:001:00000',
          k < 3 ? 'm' : 'm/y',
          value,
        ]),
      ),
    ),
  });

const sinexPostSeismic = () =>
  sinex({
    'SOLUTION/ESTIMATE': estimates(
      Object.entries({ ALOG_E: 0.04, TLOG_E: 0.5, AEXP_E: 0.01, TEXP_E: 2, AEXP_H: -0.02, TEXP_H: 1 }).map(
        ([type, value]) => [type, '9101  A ----', '12:100:00000', type[0] === 'A' ? 'm' : 'y', value],
      ),
    ),
  });

const blqSite = (name: string, place: string, amplitude: string) => [
  `  ${name}`,
  `$$ ${name},  RADI TANG  lon/lat:  ${place}  0.000`,
  ...count(3).map(() => ` ${` ${amplitude}`.repeat(11)}`),
  ...count(3).map((row) => ` ${fixed(-10 * row - 10, 7, 1).repeat(11)}`),
];

export const blq = (
  model = 'FES2014b',
  sites = [blqSite('ALPHA', '0.0000 0.0000', '.00500'), blqSite('BY  BRAVO', '90.0100 0.0000', '.00300')],
) => text(`$$ Ocean tide model: ${model}`, '$$ END HEADER', sites.flat(), '$$ END TABLE');

export const blqOf = (model: string, name: string, place: string) => blq(model, [blqSite(name, place, '.00900')]);

/** Nodes 90° apart. */
const gridRows = (values: (node: number) => string) =>
  count(8).map((node) => ` ${node < 4 ? ' 45.0' : '-45.0'} ${fixed(45 + 90 * (node % 4), 6, 1)} ${values(node)}`);

function gpt(numbers: number) {
  const means: Record<number, number> = { 5: 280, 22: 1.2, 27: 0.5 };
  const node = (index: number) => count(numbers).map((k) => (k === 0 ? 100_000 + index : (means[k] ?? 0.1)).toFixed(2));
  return text(
    '%  lat    lon   p:a0',
    gridRows((index) => node(index).join(' ')),
  );
}

export const vmfGrid = (mjd = SAMPLE_MJD) =>
  text(
    '! Data_types:         VMF3 (lat lon ah aw zhd zwd)',
    `! Epoch:              ${calendar(mjd).join(' ')} ${24 * (mjd % 1)} 00  0.0`,
    '! Scale_factor:       1.e+00',
    gridRows((node) => `0.0012000${node}  0.00050000  2.3000  0.1000`),
  );

export const vmfSites = (mjd = SAMPLE_MJD, model = 'vmf3') =>
  text(
    count(4).flatMap((step) =>
      ['ALPHA', 'CHARLIE'].map((name) => {
        const weather = `1001.00  1${step}.00  12.00`;
        const rest = model === 'vmf3' ? weather : `275.0  ${weather}  55.5`;
        return `${name.padEnd(9)} ${(mjd + step / 4).toFixed(2)}  0.00125000  0.00055000  2.2800  0.1100  ${rest}`;
      }),
    ),
  );

export const ephedisp = (title = 'Atmospheric pressure loading, MERRA2') =>
  text(
    'EPHEDISP  Format version of 2005.06.30',
    `# ${title}`,
    'A    3000.000000',
    'S  NEARBY     6378137.0000     1000.0000        0.0000    0.0000   0.0090    0.0',
    count(5).map((step) => {
      const epoch = `${SAMPLE_MJD + (step >> 1)} ${fixed(43_200 * (step % 2), 7, 1)}`;
      return `D     ${step + 1}  ${epoch}  2018.03.1${step >> 1}-${step % 2 ? 12 : '00'}:00:00  NEARBY    0.00${step}00  0.00020 -0.00030`;
    }),
    'EPHEDISP  Format version of 2005.06.30',
  );

export const icrf = (generation = 3) => {
  const statistics = `0.00000400  0.0000500  0.100  55000.0 50000.0 58000.0   100   2000${generation === 3 ? '   0' : ''}`;
  return text(
    `Coordinates of 3 sources of the ICRF${generation}.`,
    '-'.repeat(80),
    `ICRF J010000.0+300000    0057+297  D    01 00 00.00000000     30 00 00.0000000     ${statistics}`,
    `ICRF J060000.0-003000    0557-005       06 00 00.00000000    -00 30 00.0000000     ${statistics}`,
    `ICRF J120000.0-451500    1157-449       12 00 00.00000000    -45 15 00.0000000     ${statistics}`,
  );
};

const eccentricity = (name: string, code: number, span: string, offsets: string) =>
  `  ${name.padEnd(8)} ${code}  ${span}  ${offsets}`;

/** One file of every format, by a name that such a file might have. */
export const SAMPLE_FILES = {
  'eopc04_14.txt': c04Of2014(),
  'eopc04_20.txt': c04Of2020(),
  'finals2000A.daily': finals({ predictedFromMjd: SAMPLE_MJD + 5 }),
  'Leap_Second.dat': text(
    '#  Updated through IERS Bulletin 99',
    '    57754.0    1  1 2017       37',
    '    66154.0    1  1 2040       38',
  ),
  'tides.txt': text(
    '# An invented model',
    'K1\t1\t0\t0\t0\t0\t0\t165.555\t0.9972696\t1.5\t2.5\t3.5\t4.5\t5.5\t6.5\t7.5\t8.5',
    '-\t2\t0\t0\t-2\t0\t-2\t2X5.555\t0.5175251\t-1\t-2\t-3\t-4\t-5\t-6\t-7\t-8',
  ),
  'tides-abridged.dat': text(
    '% invented',
    '1, 0, 0, 0, 0, 0, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5',
    '2, 0, 0, -2, 0, -2, -1, -2, -3, -4, -5, -6, -7, -8',
  ),
  'frame.ssc': ssc(),
  'frame.snx': sinexFrame(),
  'frame.csv': text(
    'station,cdp_code,start,epoch,x_m,y_m,z_m,vx_m_per_year,vy_m_per_year,vz_m_per_year',
    'ALPHA,9101,,2010-01-01,6378137,0,0,-0.01,0.02,0.03',
    'ALPHA,9101,2012-04-09,2010-01-01,6378137,0.5,0,-0.01,0.02,0.03',
  ),
  'psd.dat': text(
    ' 9101  A 90001S001 12:100:00000 E 3   40.00  0.5000   10.00  2.0000     VLBI',
    '                                N 0',
    '                                U 2  -20.00  1.0000',
  ),
  'psd.snx': sinexPostSeismic(),
  'discontinuities.snx': sinex({
    'SOLUTION/DISCONTINUITY': [
      ' 9101  A    1 P 00:000:00000 12:100:00000 P - EQ M8.0',
      ' 9101  A    2 P 12:100:00000 00:000:00000 P -',
      ' 9102  A    1 P 00:000:00000 16:001:00000 V -',
      ' 9103  A    1 R 00:000:00000 19:001:00000 Repair of the rail',
    ],
  }),
  'ECCDAT.ecc': text(
    '# ECC-FORMAT V 1.0   ECCENTRICITY FILE',
    '$ Last update  2018.02.01_10:00:00',
    eccentricity('ALPHA', 9101, '1970.01.01-00:00  2050.01.01-00:00', '0.0  0.0  0.0  XYZ'),
    eccentricity('BRAVO', 9102, '2018.01.01_00:00  2018.03.10-23:59', '0.100  0.200  3.000  NEU'),
    eccentricity('BRAVO', 9102, '2018.03.11-00:00  2018.12.31-23:59', '0.000  0.000  4.000  NEU'),
    '# ECC-FORMAT V 1.0   ECCENTRICITY FILE (trailing line)',
  ),
  'ns-codes.txt': text(
    '* ns-codes.txt',
    ' Al ALPHA    90001S001 9101 20-m on the equator',
    ' Br BRAVO    90002M001 9102 mobile',
    ' Ch CHARLIE  90003S001 9103',
    ' Dd DELTA 12 --------- ---- not built yet',
  ),
  'icrf3.txt': icrf(3),
  'icrf2.dat': icrf(2),
  'source-names.txt': text(
    '# Date last revised: 05-Feb-2018',
    'BRIGHT1   J010000.0+300000  J0100+3000  0057+297                01 00 00.000000  +30 00 00.00000  invented',
    '0557-005  J060000.0-003000  J0600-0030  -                       06 00 00.000000  -00 30 00.00000  invented',
  ),
  'antenna-info.txt': text(
    '$ Antenna Information File',
    'ANTENNA_INFO  ALPHA     FO_SECN MO_XYEA RA_YES  ME_COMP  21.0  0 0  1008.0  20.0  3.0  9.0 1.0E-5  4.0 1.1E-5  5.0 1.2E-5  6.0 1.3E-5  7.0 1.4E-5',
  ),
  'deformation.txt': text(
    'Version 2018-01-02',
    'ALPHA 3 2.0',
    'EPOCH 20150101 22000101',
    ' 0 1.0',
    ' 45 0.5 9.9',
    ' 90 0.0',
  ),
  'loading.blq': blq(),
  'pole-tide.optl': text(
    '$$ Invented',
    ' ALPHA    AL    0.00       0.00    0.010000    0.020000    0.030000    0.040000    0.050000    0.060000',
  ),
  'tides.hps': text(
    'HARPOS  Format version of 2002.12.12',
    'H  S1         0.100000D+01   7.272205216643D-05   0.000D+00',
    'S  ELSEWHER   6378137.0000     5000.0000        0.0000    0.0000   0.0450    0.0',
    'D  S1        ELSEWHER    0.00010  0.00020  0.00030    0.00040  0.00050  0.00060',
    'HARPOS  Format version of 2002.12.12',
  ),
  'air.eph': ephedisp(),
  'CHARLIE_CMTE.txt': text(
    '# Hydrology loading',
    '58164  0.00100  0.00020  -0.00030',
    '58192  0.00200  0.00020  -0.00030',
    '58223  0.00300  0.00020  -0.00030',
  ),
  'gpt3.grd': gpt(62),
  'gpt2.grd': gpt(32),
  'vmf3-harmonics.txt': text(count(8).map((row) => `0.00${row + 1}${' 0'.repeat(454)}`)),
  'day.vmf3_r': vmfSites(),
  'day.vmf1_r': vmfSites(SAMPLE_MJD, 'vmf1'),
  'VMF3_20180310.H00': vmfGrid(),
  'gradients.mgr': text(
    '# MGR-FORMAT V 1.0   Invented',
    'ALPHA       -.50E+00     .10E+00     .25E+00     .10E+00',
    'OLD ONE      .000+00     .10E+00     .10E+00     .10E+00',
  ),
  'gnss.tro': text(
    '%=TRO 2.00 XYZ 2018:070:00000 XYZ 2018:069:00000 2018:069:03600 P MIX',
    '+TROP/DESCRIPTION',
    ' TIME SYSTEM                   UTC',
    ' TROPO PARAMETER NAMES         TROTOT STDDEV',
    ' TROPO PARAMETER UNITS          1e+03  1e+03',
    '-TROP/DESCRIPTION',
    '+SITE/COORDINATES',
    ' ALPH00XYZ  A    1 P 2018:069:00000 2018:069:03600  6378237.000        0.000        0.000 ITRF20 XYZ',
    '-SITE/COORDINATES',
    '+TROP/SOLUTION',
    ' ALPH00XYZ 2018:069:00000 2401.0    1.0',
    ' ALPH00XYZ 2018:069:03600 2402.5    2.0',
    '-TROP/SOLUTION',
    '%=ENDTRO',
  ),
  'radiometer.csv': text(
    'station,date,time,zwd_mm,sigma_mm,height_m',
    'ALPHA,2018-03-10,18:00:00,80.5,1.5,100.0',
    'ALPHA,2018-03-10,18:05:00,81.5,1.5,100.0',
    'BRAVO,2018-03-10,18:00:00,210.0,2.0,15.5',
  ),
  'master18.txt': text(
    '## Master file format version 1.0',
    '      2018 MULTI-AGENCY SCHEDULE',
    '|TEST-1 |T001 |MAR10| 69|18:00|24|AlBrCh -Dd |AAAA|BBBB|18APR01|1.0 | XA |AAAA| 10 |0001|',
    '|TEST-2 |T002 |MAR10| 69|18:00|24|ChDd       |AAAA|BBBB|18APR01|1.0 | XB |AAAA| 10 |0002|',
  ),
  'master2024-int.txt': text(
    '## Master file format version 2.0',
    '      2024 MULTI-AGENCY INTENSIVES SCHEDULE',
    '|TEST-INT |20240229|t24060 | 60|07:30| 1:00|AlCh |AAAA|BBBB|        |    |AAAA|   0|',
  ),
};

export type SampleName = keyof typeof SAMPLE_FILES;

export const productOf = (content: string | Buffer, fileName = 'sample') =>
  parseProduct(Buffer.from(content), fileName);

export const sampleProduct = (name: SampleName) => productOf(SAMPLE_FILES[name], name);

export const sampleSet = (...names: SampleName[]) => new ProductSet(names.map(sampleProduct));
