import { Module } from '@nestjs/common';
import { ScanReceiver } from './scan-receiver.js';
import { StreamLog } from './stream-log.js';
import { StreamTurns } from './stream-turns.js';
import { StreamsApi } from './streams.api.js';
import { StreamsService } from './streams.service.js';

@Module({ controllers: [StreamsApi], providers: [StreamsService, ScanReceiver, StreamTurns, StreamLog] })
export class StreamsModule {}
