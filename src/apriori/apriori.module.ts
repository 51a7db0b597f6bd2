import { Global, Module } from '@nestjs/common';
import { AprioriApi } from './apriori.api.js';
import { AprioriService } from './apriori.service.js';
import { ProductStore } from './product-store.js';
import { SyncJob } from './sync/sync.job.js';

@Global()
@Module({
  controllers: [AprioriApi],
  providers: [AprioriService, ProductStore, SyncJob],
  exports: [AprioriService, ProductStore],
})
export class AprioriModule {}
