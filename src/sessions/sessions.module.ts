import { Global, Module } from '@nestjs/common';
import { SessionsApi } from './sessions.api.js';
import { SessionsService } from './sessions.service.js';

@Global()
@Module({ controllers: [SessionsApi], providers: [SessionsService], exports: [SessionsService] })
export class SessionsModule {}
