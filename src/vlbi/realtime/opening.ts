// What a stream is told about its session, besides the network.
import { z } from 'zod';
import { InputError } from '../data/diagnostics.js';
import { isoEpochField } from '../data/option-fields.js';
import type { Session, SessionEop } from '../data/session.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { epochFromIso, epochFromMjd, toIso, toMjd } from '../time/epoch.js';

const poleMas = z.number().min(-2000).max(2000);

const eopRowSchema = z
  .strictObject({
    epoch: isoEpochField,
    xPoleMas: poleMas,
    yPoleMas: poleMas,
    ut1MinusTaiS: z.number().min(-200).max(-1).describe('UT1−UTC less the leap seconds, with zonal tides in'),
  })
  .meta({ id: 'StreamEopRow' });

export const eopRowsField = z.array(eopRowSchema).min(2).max(100);

export type EopRows = z.infer<typeof eopRowsField>;

export const eopToRows = ({ mjd, xPoleRad, yPoleRad, ut1MinusTaiS }: SessionEop): EopRows =>
  Array.from(mjd, (day, k) => ({
    epoch: toIso(epochFromMjd(day)),
    xPoleMas: xPoleRad[k] / RAD_PER_MAS,
    yPoleMas: yPoleRad[k] / RAD_PER_MAS,
    ut1MinusTaiS: ut1MinusTaiS[k],
  }));

export function eopFromRows(rows: EopRows): SessionEop {
  const mjd = Float64Array.from(rows, ({ epoch }) => toMjd(epochFromIso(epoch)));
  const uneven = mjd.findIndex((day, k) => Math.abs(day - mjd[0] - k) > 1e-4);
  if (uneven >= 0) {
    throw new InputError('invalid-option', 'Each row must follow the one before by a day.', {
      field: `eop.${uneven}.epoch`,
    });
  }
  return {
    mjd,
    xPoleRad: Float64Array.from(rows, ({ xPoleMas }) => xPoleMas * RAD_PER_MAS),
    yPoleRad: Float64Array.from(rows, ({ yPoleMas }) => yPoleMas * RAD_PER_MAS),
    ut1MinusTaiS: Float64Array.from(rows, ({ ut1MinusTaiS }) => ut1MinusTaiS),
  };
}

export const marksSchema = z
  .strictObject({ simulated: z.boolean(), simulatedWithoutProducts: z.boolean(), vgos: z.boolean() })
  .partial()
  .meta({ id: 'ScanMarks' });

/** What kind of delays a file or a header says that it has. */
export type Marks = z.infer<typeof marksSchema>;

export const marksOf = ({ simulated, simulatedWithoutProducts = false, vgos }: Pick<Session, keyof Marks>): Marks => ({
  simulated,
  simulatedWithoutProducts,
  vgos,
});

export function checkMarks(stream: Pick<Session, keyof Marks>, marks: Marks = {}): void {
  const own = marksOf(stream);
  const differing = (Object.keys(own) as (keyof Marks)[]).filter((name) => (marks[name] ?? own[name]) !== own[name]);
  if (differing.length === 0) return;
  const list = (values: Marks): string => differing.map((name) => `${name}: ${values[name]}`).join(', ');
  const reason = `These scans have ${list(marks)}, but the stream was opened with ${list(own)}. Open a stream that matches them.`;
  throw new InputError('marks-differ', reason);
}
