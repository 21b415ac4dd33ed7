import { counted } from '$lib/base/plural';
import { decimal } from '$lib/x86/hex';

const UNITS = {
  file: ['file', 'files'],
  point: ['point', 'points'],
  quiz: ['quiz', 'quizzes'],
  row: ['row', 'rows'],
  student: ['student', 'students'],
  task: ['task', 'tasks'],
  moreCheck: ['more check', 'more checks'],
  morePoint: ['more point', 'more points'],
  assignment: ['assignment', 'assignments'],
  exercise: ['exercise', 'exercises'],
} as const;

/** A count with its unit and with grouped digits, such as "1,200 students". */
export function quantity(count: number, unit: keyof typeof UNITS): string {
  const [one, other] = UNITS[unit];
  return counted(count, one, other, decimal(count));
}
