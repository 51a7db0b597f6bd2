import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { fixed, withError } from '../format.js';

type Value = string | number | null | undefined;

export interface Column<Row> {
  title: string;
  /** What is sorted by, and shown unless there is a `cell`. */
  value?(row: Row): Value;
  cell?(row: Row): ComponentChildren;
  kind?: 'number' | 'prose';
  /** Left out in a narrow window. */
  minor?: boolean;
}

export const minor = <Row,>(column: Column<Row>): Column<Row> => ({ ...column, minor: true });

const classOf = <Row,>({ kind, minor }: Column<Row>): string => `${kind ?? ''} ${minor ? 'minor' : ''}`;

export function numberColumn<Row>(
  title: string,
  value: (row: Row) => number | null | undefined,
  decimals = 0,
  sigma?: (row: Row) => number | undefined,
): Column<Row> {
  return { title, value, kind: 'number', cell: (row) => withError(value(row), sigma?.(row), decimals) };
}

/** Not worth a button. */
const FEW_ROWS = 4;

interface Order {
  title: string;
  sign: number;
}

function sorted<Row>(rows: Row[], columns: Column<Row>[], order?: Order): Row[] {
  const valueOf = columns.find(({ title }) => title === order?.title)?.value;
  if (!valueOf) return rows;
  return rows.toSorted((first, second) => {
    const [a, b] = [valueOf(first), valueOf(second)];
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    return order!.sign * (a < b ? -1 : Number(a > b));
  });
}

function Heading<Row>(props: { column: Column<Row>; order?: Order; onSort?(order: Order): void }): VNode {
  const { column, order, onSort } = props;
  const { title, kind, value } = column;
  const sign = order?.title === title ? order.sign : 0;
  const next = sign ? -sign : kind === 'number' ? -1 : 1;
  return (
    <th scope="col" class={classOf(column)} aria-sort={sign ? (sign > 0 ? 'ascending' : 'descending') : undefined}>
      {value && onSort ? (
        <button type="button" onClick={() => onSort({ title, sign: next })}>
          {title}
        </button>
      ) : (
        title
      )}
    </th>
  );
}

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  /** For the pages of a longer list, which keep the server's order. */
  partial?: boolean;
  rowsAtFirst?: number;
}

export function Table<Row>({ label, rows, columns, partial, rowsAtFirst = 50 }: Props<Row>): VNode {
  const [order, setOrder] = useState<Order>();
  const [showsAll, setShowsAll] = useState(false);
  const cut = !showsAll && rows.length > rowsAtFirst + FEW_ROWS;
  const shown = sorted(rows, columns, order).slice(0, cut ? rowsAtFirst : undefined);
  return (
    <>
      <div class="scroll">
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map((column) => (
                <Heading key={column.title} column={column} order={order} onSort={partial ? undefined : setOrder} />
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr>
                {columns.map((column) => (
                  <td class={classOf(column)}>{(column.cell ?? column.value)!(row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {cut && (
        <button type="button" class="more" onClick={() => setShowsAll(true)}>
          Show all {fixed(rows.length)}
        </button>
      )}
    </>
  );
}
