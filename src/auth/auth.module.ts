import { Global, Module } from '@nestjs/common';
import { Authenticator } from '../platform/access/caller.js';
import { KeysApi } from './keys.api.js';
import { KeysService } from './keys.service.js';

@Global()
@Module({
  controllers: [KeysApi],
  providers: [KeysService, { provide: Authenticator, useExisting: KeysService }],
  exports: [Authenticator],
})
export class AuthModule {}
