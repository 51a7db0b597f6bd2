export { type AccessRule, ADMIN, type Caller, withoutAdminSight } from './access/caller.js';
export {
  idField,
  newResource,
  OwnedResource,
  ref,
  Resource,
  resourceFields,
  type ResourceRef,
  timestampField,
  visibleSql,
  whereVisible,
} from './access/owned-resource.js';
export { Resources } from './access/resources.js';
export type { Call, Upload } from './api/call.js';
export { Download, safeFileName } from './api/download.js';
export { Api, Field, Operation } from './api/operation.js';
export {
  decodeCursor,
  encodeCursor,
  type Page,
  pageFields,
  pageOf,
  type PageRequest,
  paginate,
  toPage,
} from './api/paging.js';
export { type IdInput, idInput, resourceApi } from './api/resource-api.js';
export { binaryFormat } from './binary-format.js';
export { Changes } from './changes.js';
export { Compute } from './compute/compute.js';
export { contentHash } from './content-hash.js';
export { log } from './log.js';
export { notFound, Problem } from './problem.js';
export { ServiceRole } from './service-role.js';
export { containerLimits, settings } from './settings.js';
