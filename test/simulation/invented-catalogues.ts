// Small catalogues in sked's layouts, with one antenna of each mount and each kind of mask.
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';

const sourceLines = Array.from({ length: 60 }, (_, at) => {
  const [hour, degree] = [(7 * at) % 24, ((37 * at) % 120) - 35];
  return ` ${String(hour).padStart(2, '0')}${String(at).padStart(2, '0')}+000 $  ${hour} ${at} 1.5  ${degree} 20 3.25 2000.0 0.0 made up`;
});

export const CATALOGUES = {
  'sked-antennas': `* VERSION 2031-01-01_test
*ID Name    Axis  Offset  Rate1 C1  Lim1   Lim1   Rate2 C2  Lim2  Lim2  Diam PO EQ MS
 A ASHDOWN  AZEL  0.50000 90.0  7   250.0  650.0  45.0  3   8.0   84.0  20.0 As 11 As
 B BRAMLEY  HADC  6.10000 40.0  12  -80.0  75.0   30.0  12  -25.0 70.0  26.0 Br Br Br
 C CORVO    XYNS  2.00000 70.0  2   -82.0  80.0   70.0  2   -72.0 70.0  12.0 Co Co --
 D DUNMORE  XYEW  8.00000 50.0  9   -78.0  83.0   50.0  9   -75.0 73.0  26.0 Du Du Du
 E MOBILE_1 AZEL  0.00000 200.0 4   -100.  400.   100.0 4   5.0   89.0  5.0  El 12 --
`,
  'sked-positions': `*ID Name  X (m)  Y (m)  Z (m)  Occ.Code  Lon  Lat  Origin
As ASHDOWN   4000000.1000    300000.2000   4942000.3000  00000000  355.71  51.12 made up
Br BRAMLEY   1300000.0000  -4700000.0000   4098000.0000  00000000   74.54  40.23 made up
Co CORVO     4600000.0000  -2200000.0000   3820000.0000  00000000   25.56  37.02 made up
Du DUNMORE   2500000.0000   1500000.0000   5652000.0000  00000000  329.04  62.87 made up
El ELMWOOD   4800000.0000   1800000.0000   3783000.0000  00000000  339.44  36.61 made up
`,
  'sked-equipment': `*Antenna ID DAT_Name Heads Tape_len X SEFD S SEFD
 ASHDOWN  11 ASHDOWN 2x56000 17640 C  100 C  100 none none
 ASHDOWN  11 ASHDOWN 2x56000 17640 X  900 S 1200 S 0.5 0.8 0.2 X 1.0 0.9 0.1 DBBC MARK6
 BRAMLEY  Br BRAMLEY 1       8820  X 1400 S 1700
 CORVO    Co CORVO           8820  X 5200 S 4100
 DUNMORE  Du DUNMORE 1       8820  X 2300 S 2300
 MOBILE_1 12 MOBILE  1       8820  X 7000 S 6000
`,
  'sked-masks': `* Lines, a limit on the hour angle, and steps.
 H ASHDOWN As 0 6 90 35 180 10
 - 270 25 360 6
 C BRAMLEY Br -25 30 10 55 70
 H DUNMORE Du 0 30 120 8 240.5 22 360
`,
  'sked-sources': ` 1200-003 ALIAS  12 03 04.5  -00 30 36.0 2000.0 0.0 made up\n${sourceLines.join('\n')}\n`,
  'sked-stations': ` El MOBILE_1 ELMWOOD Mk4 1 High Thin\n As ASHDOWN ASHDOWN Mk4 1 Low Thick\n`,
};

export const inventedCatalogues = (...without: string[]) =>
  new ProductSet(
    Object.entries(CATALOGUES)
      .filter(([kind]) => !without.includes(kind))
      .map(([kind, text]) => parseProduct(Buffer.from(text), `${kind}.txt`)),
  );
