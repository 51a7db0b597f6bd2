import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { link } from './address.js';
import { apiUrl } from './api/client.js';
import { KeyButton } from './components/key-button.js';
import { Problem } from './components/problem.js';
import { pageAt, SECTIONS, sectionOf } from './routes.js';
import { useAddress } from './state/router.js';
import { useStore } from './state/store.js';
import { switchTheme, theme } from './state/theme.js';

function Guarded({ children }: { children: ComponentChildren }): VNode {
  const [error, reset] = useErrorBoundary(reportError);
  return error ? <Problem error={new Error(`This page cannot be shown: ${error}`)} retry={reset} /> : <>{children}</>;
}

function Header({ section }: { section?: string }): VNode {
  const otherTheme = useStore(theme) === 'dark' ? 'light' : 'dark';
  return (
    <header class="top">
      <a class="brand" href={link('/')}>
        <img src="icon.svg" alt="" width={24} height={24} />
        Kalvi
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(({ title, path }) => (
          <a key={title} href={link(path)} aria-current={title === section ? 'page' : undefined}>
            {title}
          </a>
        ))}
        <a href={apiUrl('/docs')}>API</a>
      </nav>
      <div class="row">
        <button type="button" aria-label={`Use the ${otherTheme} theme`} title="Light or dark" onClick={switchTheme}>
          ◐
        </button>
        <KeyButton />
      </div>
    </header>
  );
}

export function App(): VNode {
  const { segments } = useAddress();
  const main = useRef<HTMLElement>(null);
  // The tabs of a page share its first two segments, and with them its data and the focus.
  const page = segments.slice(0, 2).join('/');
  const shownPage = useRef(page);
  useEffect(() => {
    if (shownPage.current === page) return;
    shownPage.current = page;
    scrollTo(0, 0);
    main.current!.focus({ preventScroll: true });
  }, [page]);
  return (
    <>
      <button type="button" class="skip" onClick={() => main.current!.focus()}>
        Skip to the content
      </button>
      <Header section={sectionOf(segments)} />
      <main ref={main} tabIndex={-1}>
        <Guarded key={page}>{pageAt(segments)}</Guarded>
      </main>
    </>
  );
}
