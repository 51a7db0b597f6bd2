import { InputError, type InputPosition } from '../../data/diagnostics.js';

export type Band = 'S' | 'broadband' | 'other';

/** By the reference frequency. Without one the name tells: 00SEP29SU is S band, 20DEC22VG and 20230105-vo3005 VGOS. */
export function bandOf(name: string, frequencyMhz: number | undefined): Band {
  if (frequencyMhz !== undefined && frequencyMhz > 2000 && frequencyMhz < 2600) return 'S';
  if (/^(\d\d[A-Z]{3}\d\dV|\d{8}-v)/i.test(name)) return 'broadband';
  if (!frequencyMhz) return /^\d\d[A-Z]{3}\d\dS/.test(name) ? 'S' : 'other';
  // VGOS refers its delays to 6 GHz, or to the low edge of its lowest band near 3 GHz.
  return frequencyMhz === 6000 || (frequencyMhz > 2900 && frequencyMhz < 3600) ? 'broadband' : 'other';
}

export function sBandTwin(name: string, position: InputPosition): InputError {
  const twin = name.replace(/^(\d\d[A-Z]{3}\d\d)S/, '$1X');
  const advice = `Use the X-band database${twin === name ? '' : ` ${twin}`}, which holds the ionosphere correction.`;
  return new InputError('s-band-twin', `${name} is the S-band twin of an X-band session. ${advice}`, position);
}
