/** What the header of a column says about its contents. */

export type ColumnRole =
  | 'id'
  | 'email'
  | 'name'
  | 'first'
  | 'last'
  | 'middle'
  /** A running number, which follows the order of the rows. */
  | 'number'
  /** A number that the instructor gave to each student. */
  | 'variant'
  /** What the marks in another column are out of. */
  | 'maximum';

/**
 * Patterns for headers as `plainHeader` writes them, as Moodle, Canvas, Blackboard and people name
 * their columns. Each role has a line for English and German, Russian, Ukrainian and Chinese.
 */
const PATTERNS: Record<ColumnRole, string[]> = {
  id: [
    '(student|user|sis(user|login)|login|net|integration|banner|campus|university|orgdefined)?id(number)?|sid|student(number|no)|matri[ck]\\p{L}*|user(name)?|login',
    'логин|имяпользователя|идентификатор|индивидуальныйномер|(номер|№|шифр)?(зачетк[аи]|зач(етн(ой|ая))?кн(ижк[аи])?|студ(енческ(ого|ий))?билета?|студенческого)|шифр(студента)?',
    'логін|(номер|№)?інп|імякористувача|ідентифікатор|індивідуальнийномер|ідентифікаційнийномер|(номер|№|шифр)?(заліковк[аи]|зал(іков(ої|а))?кн(ижк[аи])?|залікової|студ(ентськ(ого|ий))?квит(ка|ок)|студентського)',
    '(学生|學生)?(学号|學號)|(学生|學生)(证号|證號|编号|編號|id)|学工号|学籍号|用户名|用戶名|使用者名稱|[账帐]号|帳號|id号',
  ],
  email: [
    'e?mail(address|adresse)?',
    'адресэлектроннойпочты|(электронная|эл)?почта|электронныйадрес',
    'адресаелектронноїпошти|(електронна|ел|е)?пошта|електроннаадреса',
    '(电子|電子)?(邮箱|郵箱|邮件|郵件|信箱)(地址|信箱)?|email地址',
  ],
  name: [
    '(student|full)?name|students?',
    '(фио|фамилияи?имя(отчество)?|фамилияи(нициалы|о|инициалы))(студента|обучающегося)?|студент|обучающийся|полноеимя',
    '(пі[бп]|прізвище(та|і)?(імя((та|і)?побатькові)?|ініціали|іб))(студента|здобувача(вищої)?(освіти)?)?|здобувач(вищої)?(освіти)?|повнеімя',
    '(学生|學生)?姓名|全名|学生|學生',
  ],
  first: ['(first|given)name|forename|vorname', 'имя', 'імя', '名字?'],
  last: ['(last|family|sur)name|nachname', 'фамилия', 'прізвище', '姓氏?'],
  middle: ['middlename|patronymic', 'отчество', 'побатькові'],
  number: [
    '#|№|n|no|nr|number',
    '(№|n|номер)?пп|номер|(№|номер)(по|в)списк[уе]',
    '(№|n|номер)?зп|(№|номер)(за|у)списк(ом|у)',
    '序号|序號|编号|編號|座号|座號',
  ],
  variant: [
    'roster(number|no)|variant\\p{L}*',
    '(№|номер)?(вар|вариант\\p{L}*)№?',
    '(№|номер)?варіант\\p{L}*№?',
    '题号|題號|题目编号|題目編號|变体|變體',
  ],
  maximum: [
    'max(imum)?(grade|points|score|mark)|bestwertung',
    'макс(имальн(ая|ый))?(оценка|балл)',
    'макс(имальн(а|ий))?(оцінка|бал)',
    '最高(分|成绩|成績|分数|分數)|满分|滿分',
  ],
};

const ROLES = Object.entries(PATTERNS).map(([role, patterns]) => ({
  role: role as ColumnRole,
  pattern: new RegExp(`^(${patterns.join('|')})$`, 'u'),
}));

/** A header without letter case, spaces or signs. */
export function plainHeader(title: string): string {
  return (
    title
      .toLowerCase()
      .replaceAll('ё', 'е')
      .replace(/[^\p{L}\p{N}#№]|ʼ/gu, '')
      // Ukrainian is often typed with the Latin letter i.
      .replace(/(?<=[а-я])i|^i(?=[а-я])/g, 'і')
  );
}

function roleOfWhole(title: string): ColumnRole | undefined {
  const plain = plainHeader(title);
  return ROLES.find(({ pattern }) => pattern.test(plain))?.role;
}

/** A header in two languages, such as "学号 (Student ID)", has a role if both parts agree on it. */
export function roleOf(title: string): ColumnRole | undefined {
  const parts = title.split(/[/(（|]|(?<=\p{sc=Han})\s*(?=[a-z])/iu).map(roleOfWhole);
  return roleOfWhole(title) ?? (new Set(parts).size === 1 ? parts[0] : undefined);
}
