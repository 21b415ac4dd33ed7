import { buildProject } from './project/build';
import type { Project } from './project/project';

addEventListener('message', ({ data }: MessageEvent<Project>) => postMessage(buildProject(data)));
