import { type DynamicModule, Module } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Resources } from './access/resources.js';
import { Gate } from './api/gate.js';
import { Changes } from './changes.js';
import { Compute } from './compute/compute.js';
import { ServiceRole } from './service-role.js';

/** What every module can inject without importing anything. */
@Module({})
export class PlatformModule {
  static on(database: DataSource, role: ServiceRole): DynamicModule {
    const providers = [
      { provide: DataSource, useValue: database },
      { provide: ServiceRole, useValue: role },
      Changes,
      Compute,
      Gate,
      Resources,
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}
