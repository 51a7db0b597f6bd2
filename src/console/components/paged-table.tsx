import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Query, withQuery } from '../address.js';
import { get } from '../api/client.js';
import { useLoad } from '../api/hooks.js';
import type { Page } from '../api/types.js';
import { Loaded } from './loaded.js';
import { type Column, Table } from './table.js';

const PAGE_SIZE = 50;
const REFRESH_MS = 2000;

/** A path of the API, or another way to read a page. */
type Source<Row> = string | ((query: Query, signal: AbortSignal) => Promise<Page<Row>>);

interface Props<Row> {
  label: string;
  from: Source<Row>;
  query?: Query;
  columns: Column<Row>[];
  empty: ComponentChildren;
  /** The list is read again while this holds for a row. */
  isChanging?(row: Row): boolean;
}

async function readPages<Row>(from: Source<Row>, query: Query, count: number, signal: AbortSignal): Promise<Page<Row>> {
  const items: Row[] = [];
  let cursor: string | undefined;
  do {
    const paged: Query = { limit: PAGE_SIZE, ...query, cursor };
    const page = await (typeof from === 'string'
      ? get<Page<Row>>(withQuery(from, paged), signal)
      : from(paged, signal));
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor && --count > 0);
  return { items, nextCursor: cursor };
}

function Pages<Row>({ label, from, query = {}, columns, empty, isChanging }: Props<Row>): VNode {
  const [count, setCount] = useState(1);
  const list = useLoad(label, (signal) => readPages(from, query, count, signal));
  useEffect(() => {
    if (!isChanging || !list.data?.items.some(isChanging)) return;
    const timer = setTimeout(list.reload, REFRESH_MS);
    return () => clearTimeout(timer);
  }, [list.data]);
  function showMore(): void {
    setCount(count + 1);
    list.reload();
  }
  return (
    <Loaded from={list}>
      {({ items, nextCursor }) => (
        <>
          {items.length > 0 ? (
            <Table label={label} rows={items} columns={columns} partial={!!nextCursor} rowsAtFirst={Infinity} />
          ) : (
            empty
          )}
          {nextCursor && (
            <button type="button" class="more" onClick={showMore}>
              Show more
            </button>
          )}
        </>
      )}
    </Loaded>
  );
}

/** A list of the API. Another query starts again from its first page. */
export function PagedTable<Row>(props: Props<Row>): VNode {
  return <Pages key={withQuery(props.label, props.query)} {...props} />;
}
