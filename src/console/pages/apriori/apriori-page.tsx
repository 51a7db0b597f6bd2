import type { VNode } from 'preact';
import { PRODUCT_KINDS } from '../../../vlbi/apriori/product-kinds.js';
import { link } from '../../address.js';
import { get, getAll } from '../../api/client.js';
import { useAction, useCaller, useLoad } from '../../api/hooks.js';
import type { Product, Solution } from '../../api/types.js';
import { Badge } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { DropZone } from '../../components/drop-zone.js';
import { Empty } from '../../components/empty.js';
import { Form, QueryInput } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { mayWrite } from '../../components/needs-key.js';
import { Page } from '../../components/page.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { UploadList, useUploads } from '../../components/uploads.js';
import { counted, day, fileSize, timeOf } from '../../format.js';
import { useAddress } from '../../state/router.js';
import { Coverage } from './coverage.js';
import { type Edition, editionsOf } from './editions.js';
import { kindName } from './kind-names.js';

const total = ({ files }: Edition, field: 'entries' | 'sizeBytes'): number =>
  files.reduce((sum, file) => sum + file[field], 0);

const Use = ({ files }: Edition): VNode => (
  <span class="marks">
    {files.some(({ isDefault }) => isDefault) && <Badge tone="good">Default</Badge>}
    {files.some(({ published }) => !published) && <Badge>Private</Badge>}
  </span>
);

const COLUMNS: Column<Edition>[] = [
  { title: 'Kind', value: ({ kind }) => kindName(kind) },
  { title: 'Edition', value: ({ name }) => name },
  { title: 'File', value: ({ files }) => (files.length > 1 ? counted(files.length, 'file') : files[0].fileName) },
  numberColumn('Entries', (edition) => total(edition, 'entries')),
  {
    title: 'Size',
    kind: 'number',
    value: (one) => total(one, 'sizeBytes'),
    cell: (one) => fileSize(total(one, 'sizeBytes')),
  },
  { title: 'Use', cell: (edition) => <Use {...edition} /> },
];

function AddProducts({ onAdded }: { onAdded(): void }): VNode {
  const uploads = useUploads('/v1/apriori');
  const send = useAction(() => uploads.sendAll().then(onAdded));
  return (
    <Card title="Add products">
      <Form onSubmit={send.run}>
        <DropZone onFiles={uploads.add}>
          <strong>Drop product files here, or choose them</strong>
          <span class="muted">Each is recognised by its content</span>
        </DropZone>
        <UploadList uploads={uploads} busy={send.busy} />
        <div>
          <button class="primary" disabled={uploads.entries.length === 0} aria-busy={send.busy}>
            Upload
          </button>
        </div>
      </Form>
    </Card>
  );
}

interface Listing {
  products: Product[];
  /** If given, the products are those that it used. */
  solution?: Solution;
}

async function readListing(solutionId: string | undefined, signal: AbortSignal): Promise<Listing> {
  const products = await getAll<Product>('/v1/apriori', { limit: 1000 }, signal);
  if (!solutionId) return { products };
  const solution = await get<Solution>(`/v1/solutions/${solutionId}`, signal);
  return { solution, products: products.filter(({ contentHash }) => solution.aprioriProductIds.includes(contentHash)) };
}

function Products({ products, solution }: Listing): VNode {
  const dayS = timeOf(useAddress().query.day ?? (solution ? day(solution.session.start) : ''));
  const editions = editionsOf(products).sort((a, b) => PRODUCT_KINDS.indexOf(a.kind) - PRODUCT_KINDS.indexOf(b.kind));
  const absent = PRODUCT_KINDS.filter((kind) => !editions.some((edition) => edition.kind === kind));
  return (
    <>
      {solution && (
        <p class="notice">
          Only those that the solution of <a href={link(`/solutions/${solution.id}`)}>{solution.session.name}</a> used.{' '}
          <a href={link('/apriori')}>Show all</a>
        </p>
      )}
      <Coverage editions={editions} dayS={Number.isNaN(dayS) ? undefined : dayS} />
      {editions.length === 0 ? (
        <Empty title="No a priori products" perhapsPrivate>
          Sessions can be solved without them, less accurately and with warnings. The server reads a folder of them from{' '}
          <code>KALVI_APRIORI_DIR</code>.
        </Empty>
      ) : (
        <Card title="Editions">
          <Table label="Editions" rows={editions} columns={COLUMNS} />
          {!solution && absent.length > 0 && (
            <p class="muted">None of these kinds: {absent.map(kindName).join(' · ')}</p>
          )}
        </Card>
      )}
    </>
  );
}

export function AprioriPage(): VNode {
  const { solution } = useAddress().query;
  const listing = useLoad(`products ${solution}`, (signal) => readListing(solution, signal));
  const allowed = mayWrite(useCaller().data);
  return (
    <Page title="A priori products" actions={<QueryInput name="day" label="Check a day" date />}>
      <Loaded from={listing}>{(data) => <Products {...data} />}</Loaded>
      {allowed && <AddProducts onAdded={listing.reload} />}
    </Page>
  );
}
