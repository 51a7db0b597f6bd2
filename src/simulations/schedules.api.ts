import type { Job } from '../jobs/index.js';
import {
  Api,
  type Call,
  Download,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  type PageRequest,
  paginate,
  resourceApi,
  Resources,
} from '../platform/index.js';
import { scanSchema, type ScheduledScan } from '../vlbi/simulation/scheduling/schedule.js';
import { StoredSchedule } from './simulation.entity.js';
import {
  listInput,
  type ScanFilter,
  scanFilterFields,
  scanFilterInput,
  storedScheduleSchema,
} from './simulations.schemas.js';
import { SimulationsService } from './simulations.service.js';

const present = (schedule: StoredSchedule): object => ({ ...schedule, ...schedule.summary });

@Api('Schedules', 'Observing schedules, made by jobs of the type `schedule`')
export class SchedulesApi extends resourceApi({
  entity: StoredSchedule,
  name: 'Schedule',
  path: '/v1/schedules',
  output: storedScheduleSchema,
  present,
}) {
  constructor(
    private readonly resources: Resources,
    private readonly simulations: SimulationsService,
  ) {
    super();
  }

  @Operation({
    name: 'schedules',
    rest: 'GET /v1/schedules',
    graphql: 'query',
    access: 'public',
    summary: 'List schedules',
    input: listInput,
    output: pageOf(storedScheduleSchema),
  })
  async list(request: PageRequest, { caller }: Call): Promise<Page<object>> {
    const page = await paginate(this.resources.query(StoredSchedule, caller), request);
    return { ...page, items: page.items.map(present) };
  }

  @Operation({
    name: 'schedule',
    rest: 'GET /v1/schedules/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read a schedule and its statistics',
    input: idInput,
    output: storedScheduleSchema,
  })
  async read({ id }: IdInput, { caller }: Call): Promise<object> {
    return present(await this.resources.get(StoredSchedule, id, caller));
  }

  @Operation({
    name: 'scheduleScans',
    rest: 'GET /v1/schedules/:id/scans',
    access: 'public',
    summary: 'List the scans of a schedule',
    input: idInput.extend(scanFilterFields),
    output: pageOf(scanSchema),
  })
  async scans({ id, ...filter }: IdInput & ScanFilter, { caller }: Call): Promise<Page<ScheduledScan>> {
    return this.scansOf(await this.resources.get(StoredSchedule, id, caller), filter);
  }

  @Field({
    on: 'Schedule',
    name: 'scans',
    summary: 'In order of their start',
    input: scanFilterInput,
    output: pageOf(scanSchema),
  })
  scansOf({ id }: StoredSchedule, filter: ScanFilter): Promise<Page<ScheduledScan>> {
    return this.simulations.scanPage(id, filter);
  }

  @Operation({
    name: 'downloadScheduleJson',
    rest: 'GET /v1/schedules/:id/schedule.json',
    access: 'public',
    summary: 'Download a whole schedule, as `kalvi schedule` writes it',
    input: idInput,
    produces: ['application/json'],
  })
  async json({ id }: IdInput, { caller }: Call): Promise<Download> {
    const { summary } = await this.resources.get(StoredSchedule, id, caller);
    const text = async (): Promise<string> => JSON.stringify({ ...summary, scans: await this.simulations.scans(id) });
    return new Download(text, { contentType: 'application/json', fileName: 'schedule.json', etag: `${id}-json` });
  }

  @Operation({
    name: 'downloadScheduleNgs',
    rest: 'GET /v1/schedules/:id/schedule.ngs',
    access: 'public',
    summary: 'Download a schedule as NGS cards, with the delays that the model expects',
    input: idInput,
    produces: ['text/plain'],
  })
  async ngs({ id }: IdInput, { caller }: Call): Promise<Download> {
    await this.resources.get(StoredSchedule, id, caller);
    const options = { contentType: 'text/plain', fileName: 'schedule.ngs', etag: `${id}-ngs` };
    return new Download(() => this.simulations.scheduleBytes(id, 'ngs'), options);
  }

  @Field({
    on: 'Job',
    name: 'schedule',
    summary: 'The schedule that the job reads or has made',
    output: storedScheduleSchema.nullable(),
  })
  async scheduleOfJob({ request, result }: Job, _input: object, call: Call): Promise<object | null> {
    const id = (result?.scheduleId ?? request.scheduleId) as string | undefined;
    const schedule = await this.resources.load(StoredSchedule, id, call);
    return schedule && present(schedule);
  }
}
