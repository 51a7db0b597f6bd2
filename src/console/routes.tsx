import type { VNode } from 'preact';
import { link } from './address.js';
import { Empty } from './components/empty.js';
import { Page } from './components/page.js';
import { AprioriPage } from './pages/apriori/apriori-page.js';
import { SessionsPage, SolutionsPage } from './pages/archive/archive-page.js';
import { SessionPage } from './pages/archive/session-page.js';
import { FramePage } from './pages/frames/frame-page.js';
import { FramesPage } from './pages/frames/frames-page.js';
import { JobPage } from './pages/jobs/job-page.js';
import { JobsPage } from './pages/jobs/jobs-page.js';
import { SeriesPage } from './pages/series/series-page.js';
import { SolutionPage } from './pages/solution/solution-page.js';
import { SolvePage } from './pages/solve/solve-page.js';
import { StreamPage } from './pages/streams/stream-page.js';
import { StreamsPage } from './pages/streams/streams-page.js';

export const SECTIONS = [
  { title: 'Solve', path: '/' },
  { title: 'Jobs', path: '/jobs' },
  { title: 'Archive', path: '/solutions' },
  { title: 'Series', path: '/series' },
  { title: 'Frames', path: '/frames' },
  { title: 'Streams', path: '/streams' },
  { title: 'A priori', path: '/apriori' },
];

export function sectionOf([first = '']: string[]): string | undefined {
  const path = first === 'sessions' ? '/solutions' : `/${first}`;
  return SECTIONS.find((section) => section.path === path)?.title;
}

export function pageAt([first = '', second, third]: string[]): VNode {
  switch (first) {
    case '':
      return <SolvePage />;
    case 'jobs':
      return second ? <JobPage id={second} /> : <JobsPage />;
    case 'solutions':
      return second ? <SolutionPage id={second} tab={third} /> : <SolutionsPage />;
    case 'sessions':
      return second ? <SessionPage id={second} /> : <SessionsPage />;
    case 'series':
      return <SeriesPage tab={second} />;
    case 'frames':
      return second ? <FramePage id={second} /> : <FramesPage />;
    case 'streams':
      return second ? <StreamPage id={second} /> : <StreamsPage />;
    case 'apriori':
      return <AprioriPage />;
    default:
      return (
        <Page title="No such page">
          <Empty title="The console has no page at this address">
            Perhaps it is in the <a href={link('/solutions')}>archive</a>.
          </Empty>
        </Page>
      );
  }
}
