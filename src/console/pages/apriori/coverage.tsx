import type { VNode } from 'preact';
import { Badge } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Bar } from '../../components/meter.js';
import { day, isoOf, timeOf } from '../../format.js';
import { COLOURS } from '../../plot/colours.js';
import { coversDay, type Edition } from './editions.js';
import { kindName } from './kind-names.js';

/** Geodetic VLBI's archive begins in 1979. */
const FIRST_YEAR = 1979;
const THINNEST_BAR = 0.004;

const startOf = (year: number): number => timeOf(`${year}-01-01`);

function Row({ edition, shareOf, dayS }: { edition: Edition; shareOf(timeS: number): number; dayS?: number }): VNode {
  const { kind, name, spans } = edition;
  return (
    <li>
      <span>
        <strong>{kindName(kind)}</strong> {name}
        <br />
        <span class="muted">
          {day(isoOf(spans[0][0]))} to {day(isoOf(spans.at(-1)![1]))}
          {spans.length > 1 && ', with gaps'}
        </span>{' '}
        {dayS !== undefined &&
          (coversDay(edition, dayS) ? <Badge tone="good">Covered</Badge> : <Badge tone="warn">Not covered</Badge>)}
      </span>
      <span class="meter" aria-hidden="true">
        {spans.map(([start, end]) => (
          <Bar key={start} from={shareOf(start)} to={shareOf(end) + THINNEST_BAR} colour={COLOURS.first} />
        ))}
        {dayS !== undefined && <span class="needle" style={{ left: `${100 * shareOf(dayS)}%` }} />}
      </span>
    </li>
  );
}

/** The editions that are series in time, on one axis. `dayS` is a day to check them for. */
export function Coverage({ editions, dayS }: { editions: Edition[]; dayS?: number }): VNode | null {
  const series = editions.filter(({ spans }) => spans.length > 0);
  if (series.length === 0) return null;
  const endYear = new Date().getUTCFullYear() + 2;
  const shareOf = (timeS: number): number =>
    Math.min(1, Math.max(0, (timeS - startOf(FIRST_YEAR)) / (startOf(endYear) - startOf(FIRST_YEAR))));
  const decades = Array.from({ length: endYear - FIRST_YEAR }, (_, i) => FIRST_YEAR + i).filter(
    (year) => year % 10 === 0,
  );
  return (
    <Card title="Coverage in time">
      <ul class="coverage">
        {series.map((edition) => (
          <Row key={edition.kind + edition.name} edition={edition} shareOf={shareOf} dayS={dayS} />
        ))}
        <li aria-hidden="true">
          <span />
          <span class="years muted">
            {decades.map((year) => (
              <span key={year} style={{ left: `${100 * shareOf(startOf(year))}%` }}>
                {year}
              </span>
            ))}
          </span>
        </li>
      </ul>
    </Card>
  );
}
