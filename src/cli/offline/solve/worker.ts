// The entry point of a worker thread. It takes file names and answers each with progress and one outcome.
import { parentPort, workerData } from 'node:worker_threads';
import { loadProducts } from '../products.js';
import { type FileOutcome, solveFile, type SolveSettings } from './solve-file.js';

export type WorkerMessage = { notice: string } | { fraction: number } | { outcome: FileOutcome };

const settings = workerData as SolveSettings;
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);
const products = loadProducts(settings.aprioriDirs, (notice) => send({ notice }));

parentPort?.on('message', (file: string) => {
  send({ outcome: solveFile(file, settings, products, (fraction) => send({ fraction })) });
});
