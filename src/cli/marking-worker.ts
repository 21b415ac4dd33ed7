import { parentPort } from 'node:worker_threads';
import { answerJobs } from '../lib/exercise/classroom/marking/pool';

parentPort?.on(
  'message',
  answerJobs((mark) => parentPort?.postMessage(mark)),
);
