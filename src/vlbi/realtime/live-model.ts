import { Resolution } from '../apriori/resolution.js';
import { lastingEopSource } from '../apriori/resolve-eop.js';
import { resolveApriori, type SessionApriori } from '../apriori/resolve.js';
import type { AprioriCorrections, Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import { sessionSpan } from '../data/session-span.js';
import { evaluateDelayModel } from '../delay/delay-model.js';
import { addSeconds, type Epoch } from '../time/epoch.js';
import type { LiveSetup, LiveState } from './live-state.js';

const SECONDS_PER_HOUR = 3600;

const lastResolved = new WeakMap<LiveSetup, { key: string; apriori: SessionApriori }>();

/** The a priori values are looked up for whole hours, so that consecutive scans can share them. */
function aprioriOf(session: Session, state: LiveState, setup: LiveSetup): SessionApriori {
  const { start, end } = sessionSpan(session);
  const onTheHour = ({ mjd, seconds }: Epoch, round: (hours: number) => number): Epoch =>
    addSeconds({ mjd, seconds: 0 }, SECONDS_PER_HOUR * round(seconds / SECONDS_PER_HOUR));
  const scans = [onTheHour(start, Math.floor), onTheHour(end, Math.ceil)].map((epoch) => ({ epoch, source: 0 }));
  const key = JSON.stringify([scans, session.stations.length, session.sources.length]);
  if (lastResolved.get(setup)?.key !== key) {
    const outline = { ...session, scans };
    state.eopSource ??= lastingEopSource(new Resolution(outline, setup.products));
    lastResolved.set(setup, { key, apriori: resolveApriori(outline, setup.products, state.eopSource) });
  }
  return lastResolved.get(setup)!.apriori;
}

/** The delay model without thermal lag, which would need the temperatures of hours ago. */
export const liveLinearisation = (
  session: Session,
  state: LiveState,
  setup: LiveSetup,
  corrections: AprioriCorrections = state.corrections,
  referenceEpoch: Epoch | undefined = state.referenceEpoch,
): Linearisation =>
  evaluateDelayModel(
    session,
    aprioriOf(session, state, setup),
    { ...setup.options.models, thermalLag: false },
    { corrections, referenceEpoch },
  );
