import { Module } from '@nestjs/common';
import { StackJob } from './stack.job.js';

/** Apart from the normal equations, since frames build on those and stacks on both. */
@Module({ providers: [StackJob] })
export class StacksModule {}
