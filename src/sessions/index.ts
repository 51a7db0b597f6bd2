export { StoredSession } from './session.entity.js';
export { sessionSchema } from './sessions.schemas.js';
export { SessionsService } from './sessions.service.js';
