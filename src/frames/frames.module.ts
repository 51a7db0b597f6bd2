import { Global, Module } from '@nestjs/common';
import { FrameExtender } from './frame-extender.js';
import { FrameFieldsApi } from './frame-fields.api.js';
import { FrameFilesApi } from './frame-files.api.js';
import { FrameInputs } from './frame-inputs.js';
import { FrameStore } from './frame-store.js';
import { FrameJob } from './frame.job.js';
import { FramesApi } from './frames.api.js';
import { FramesService } from './frames.service.js';
import { PositionFilesApi } from './position-files.api.js';
import { PositionFilesService } from './position-files.service.js';

@Global()
@Module({
  controllers: [FramesApi, FrameFilesApi, FrameFieldsApi, PositionFilesApi],
  providers: [FrameStore, FramesService, FrameInputs, FrameExtender, FrameJob, PositionFilesService],
  exports: [FrameStore],
})
export class FramesModule {}
