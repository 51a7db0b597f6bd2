import type { NormalEquations } from '../vlbi/data/normal-equations.js';
import { type SessionType, sessionType } from '../vlbi/data/session-span.js';

/** 20DEC22VG in the old names; session codes such as vo3012 or vr2301 in the new. */
const VGOS_DATABASE = /^(\d\d[A-Z]{3}\d\dV[A-Z]|\d{8}-v[ort]\d+)$/;

/** For equations that come without their session. */
export const typeOfSession = ({ sessionName, start, end }: NormalEquations): SessionType =>
  sessionType({ scans: [start, end].map((epoch) => ({ epoch, source: 0 })), vgos: VGOS_DATABASE.test(sessionName) });
