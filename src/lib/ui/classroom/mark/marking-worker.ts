import { answerJobs } from '../../../exercise/classroom/marking/pool';

const answer = answerJobs((mark) => postMessage(mark));
addEventListener('message', ({ data }) => answer(data));
