import { expect, it } from '@jest/globals';
import { timeOf } from '../../format.js';
import { coversDay, editionsOf } from './editions.js';

it('joins the daily files of an edition, and keeps a missing day as a gap', () => {
  const daily = (date) => ({ kind: 'vmf-sites', edition: 'VMF3', start: `${date}T00:00Z`, end: `${date}T18:00Z` });
  const [edition] = editionsOf(['2020-01-04', '2020-01-01', '2020-01-02'].map(daily));
  expect(edition.spans).toHaveLength(2);
  expect([1, 2, 3, 4, 5].map((day) => coversDay(edition, timeOf(`2020-01-0${day}`)))).toEqual([
    true,
    true,
    false,
    true,
    false,
  ]);
});
