import type { VNode } from 'preact';

export interface Tab {
  title: string;
  href: string;
  current: boolean;
}

export const Tabs = ({ label, tabs }: { label: string; tabs: Tab[] }): VNode => (
  <nav class="tabs" aria-label={label}>
    {tabs.map(({ title, href, current }) => (
      <a key={title} href={href} aria-current={current ? 'page' : undefined}>
        {title}
      </a>
    ))}
  </nav>
);
