import { IN_PAGES } from './pages';
import { BY_THE_PROGRAM } from './program';
import { IN_SEGMENTS } from './segments';
import { IN_THE_WHOLE_RUN } from './whole-run';

export const OBSTACLES = { ...IN_SEGMENTS, ...IN_PAGES, ...IN_THE_WHOLE_RUN };
export const TRANSFER_OBSTACLES = { ...OBSTACLES, ...BY_THE_PROGRAM };
