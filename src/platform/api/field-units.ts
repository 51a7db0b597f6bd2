const SYMBOLS: Record<string, string> = {
  M: 'm',
  Km: 'km',
  Cm: 'cm',
  Mm: 'mm',
  S: 's',
  Seconds: 's',
  Ms: 'ms',
  Us: 'µs',
  Ns: 'ns',
  Ps: 'ps',
  Min: 'min',
  Minutes: 'min',
  H: 'h',
  Hour: 'h',
  Hours: 'h',
  Day: 'day',
  Days: 'day',
  Year: 'year',
  Years: 'year',
  Rad: 'rad',
  Deg: 'degree',
  Mas: 'mas',
  Uas: 'µas',
  Hpa: 'hPa',
  Ppb: 'ppb',
  Jy: 'Jy',
  Mbps: 'Mbit/s',
  Percent: '%',
  Bytes: 'byte',
};

const POWERS: Record<string, string> = { '': '', 2: '²', 3: '³' };
const UNIT = `(${Object.keys(SYMBOLS).join('|')})([23]?)`;
// No units are the ends of scansPerHour, deviationAtOneDay, peakDay and snrS, where S is the band.
const UNIT_SUFFIX = new RegExp(`(?<!Per|One|peak|[Ss]nr)${UNIT}(?:Per${UNIT})?$`);

/** The unit that a number's name ends in: `psdCm2PerDay` gives cm²/day. */
export function unitOf(fieldName: string): string | undefined {
  const [, base, power, divisor, divisorPower] = UNIT_SUFFIX.exec(fieldName) ?? [];
  if (!base) return undefined;
  return SYMBOLS[base] + POWERS[power] + (divisor ? `/${SYMBOLS[divisor]}${POWERS[divisorPower]}` : '');
}

/** A number's description with its unit added. */
export function withUnit(description: string | undefined, fieldName: string): string | undefined {
  const unit = unitOf(fieldName);
  return unit ? [description?.replace(/\.?$/, '.'), `Unit: ${unit}.`].filter(Boolean).join(' ') : description;
}
