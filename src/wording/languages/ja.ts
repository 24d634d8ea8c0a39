import type { ViewPhrases } from '../card-phrases.js';
// Japanese. Model-written.
import type { Catalogue } from '../catalogue.js';
import { type Counted, listing, plainClock, type RuleOutline, type RulePhrases } from '../rule-phrases.js';

const list = listing({ comma: '、', and: 'と', or: 'または', to: '〜' });

const NOUNS = {
  MO: '月曜日',
  TU: '火曜日',
  WE: '水曜日',
  TH: '木曜日',
  FR: '金曜日',
  SA: '土曜日',
  SU: '日曜日',
  day: '日',
  workday: '平日',
  weekendDay: '週末の日',
  week: '週',
  occurrence: '回',
};
const UNITS = {
  SECONDLY: { every: '毎秒', span: '秒', each: '各秒' },
  MINUTELY: { every: '毎分', span: '分', each: '各分' },
  HOURLY: { every: '毎時', span: '時間', each: '各時間' },
  DAILY: { every: '毎日', span: '日', each: '各日' },
  WEEKLY: { every: '毎週', span: '週間', each: '各週' },
  MONTHLY: { every: '毎月', span: 'か月', each: '各月' },
  YEARLY: { every: '毎年', span: '年', each: '各年' },
};
const HANDS = { hour: '時台', minute: '分', second: '秒' };
const SCOPES = { month: '各月', year: 'その年', startMonth: '開始月' };

const months = (numbers: readonly number[]) => list.numbers(numbers, (month) => `${month}月`);

function nth(ordinal: number, counted: Counted): string {
  const noun = NOUNS[counted];
  const isWeekday = noun.endsWith('曜日');
  if (ordinal === -1) return isWeekday || noun.length === 1 ? `最終${noun}` : `最後の${noun}`;
  if (ordinal > 0 && isWeekday) return `第${ordinal}${noun}`;
  const place = noun.length === 1 ? `${Math.abs(ordinal)}${noun}目` : `${Math.abs(ordinal)}番目の${noun}`;
  return ordinal > 0 ? place : `最後から${place}`;
}

/** Japanese goes from the largest unit to the smallest, so the frequency stands where its unit belongs. */
function sentence({ frequency, every, days, weeks, months, times, remarks }: RuleOutline): string {
  const pieces = [months, weeks, days, ...times];
  const places: Partial<Record<typeof frequency, number>> = { YEARLY: 0, MONTHLY: 0, WEEKLY: 2, DAILY: 3, HOURLY: 3 };
  const place = places[frequency] ?? pieces.length;
  const [before, after] = [pieces.slice(0, place), pieces.slice(place)].map((part) => part.filter(Boolean).join('の'));
  const fromFrequency = every + (after && !every.startsWith('毎') ? 'の' : '') + after;
  return [before ? `${before}の${fromFrequency}` : fromFrequency, ...remarks].join('、');
}

const rules: RulePhrases = {
  list,
  every: (frequency, interval) => (interval === 1 ? UNITS[frequency].every : `${interval}${UNITS[frequency].span}ごと`),
  everyWorkday: '毎週月曜日〜金曜日',
  weekdays: (days, use) =>
    list(
      days.map((day) => NOUNS[day]),
      use,
    ),
  allWeekdays: (days) => `すべての${list(days.map((day) => NOUNS[day]))}`,
  nth: (ordinals, counted, use) =>
    list(
      ordinals.map((ordinal) => nth(ordinal, counted)),
      use,
    ),
  monthDays: (days, use) => list.numbers(days, (day) => `${day}日`, use),
  date: (date) => date,
  longDate: (day, month, year) => `${year === null ? '' : `${year}年`}${month}月${day}日`,
  clock: plainClock,
  of: (days, scope) => `${typeof scope === 'string' ? SCOPES[scope] : months(scope)}の${days}`,
  on: (days) => days,
  onlyIf: (conditions) => `${conditions.join('、かつ')}に当たる場合のみ`,
  weekNumbers: (weeks) => list.numbers(weeks, (week) => `第${week}週`),
  inWeeks: (weeks) => weeks,
  inMonths: months,
  at: (clocks) => list(clocks),
  during: (from, through) => `${from}〜${through}`,
  onClock: (hand, values) => list.numbers(values, (value) => value + HANDS[hand]),
  positions: (occurrences, period) => `${UNITS[period].each}の${occurrences}のみ`,
  skip: { BACKWARD: 'その日付がない場合は直前の日', FORWARD: 'その日付がない場合は直後の日' },
  weekStart: (day) => `週の始まりは${NOUNS[day]}`,
  count: (count) => (count === 1 ? '1回のみ' : `全${count}回`),
  until: (date, clock) => `${date}${clock ? ` ${clock}` : ''}まで`,
  sentence,
  fullDate: (date, clock) => `${date}${clock ? ` ${clock}` : ''}`,
  onDates: (dates) => dates,
  also: (pattern) => `加えて${pattern}`,
  except: (pattern) => `ただし${pattern}を除く`,
  semicolon: '。',
};

export const ja: Catalogue = {
  rules,
  times: {
    weekdays: ['月', '火', '水', '木', '金', '土', '日'],
    months: ['1月', '2月', '3月', '4月', '5月', '6月', '7月', '8月', '9月', '10月', '11月', '12月'],
    date: (weekday, day, month, year) => `${year}年${month}${day}日(${weekday})`,
    dateAndClock: (date, clock) => `${date} ${clock}`,
    allDay: '終日',
    due: (time) => `期限 ${time}`,
  },
  changes: {
    labels: {
      time: '日時',
      title: '件名',
      place: '場所',
      description: '説明',
      organizer: '主催者',
      status: '状態',
      rule: '繰り返し',
      answer: '回答',
      progress: '進捗',
      people: '参加者',
      occurrences: '日程',
    },
    nothing: 'なし',
    onwards: (time) => `${time} 以降`,
    added: (list) => `${list} を追加`,
    removed: (list) => `${list} を削除`,
    statuses: {
      TENTATIVE: '仮',
      CONFIRMED: '確定',
      CANCELLED: '中止',
      'NEEDS-ACTION': '未着手',
      'IN-PROCESS': '進行中',
      COMPLETED: '完了',
      DRAFT: '下書き',
      FINAL: '確定版',
    },
  },
  card: {
    purposes: {
      invitation: ['招待', (who, what) => `${who} さんから${what}への招待が届いています。`],
      assignment: ['タスク', (who, what) => `${who} さんから${what}が割り当てられました。`],
      delegation: ['招待', (who, what) => `${who} さんから${what}を委任されました。`],
      update: ['更新', (who, what) => `${who} さんが${what}を更新しました。`],
      addition: ['日程の追加', (who, what) => `${who} さんが${what}に日程を追加しました。`],
      cancellation: ['中止', (who, what) => `${who} さんが${what}を中止しました。`],
      uninvitation: ['招待の取り消し', (who, what) => `${who} さんが${what}への招待を取り消しました。`],
      proposal: ['新しい日時の提案', (who, what) => `${who} さんが${what}について新しい日時を提案しています。`],
      proposalDeclined: ['提案の見送り', (who, what) => `${who} さんが${what}についての提案を見送りました。`],
      refresh: ['最新情報の依頼', (who, what) => `${who} さんが${what}の最新情報を求めています。`],
      publication: ['お知らせ', (who, what) => `${who} さんが${what}を共有しました。`],
      freeBusyRequest: ['空き時間の照会', (who) => `${who} さんから空き時間の問い合わせが届いています。`],
      freeBusy: ['空き時間', (who) => `${who} さんの空き状況をお知らせします。`],
      ACCEPTED: ['承諾', (who, what) => `${who} さんが${what}を承諾しました。`],
      DECLINED: ['辞退', (who, what) => `${who} さんが${what}を辞退しました。`],
      TENTATIVE: ['仮承諾', (who, what) => `${who} さんが${what}を仮承諾しました。`],
      DELEGATED: ['委任', (who, what) => `${who} さんが${what}を委任しました。`],
      'IN-PROCESS': ['進行中', (who, what) => `${who} さんが${what}に取り組んでいます。`],
      COMPLETED: ['完了', (who, what) => `${who} さんが${what}を完了しました。`],
      'NEEDS-ACTION': ['保留', (who, what) => `${who} さんは${what}への回答を保留しています。`],
    },
    topics: {
      event: 'この予定',
      task: 'このタスク',
      journal: 'この記録',
      occurrence: 'この回の予定',
      following: 'この回以降の予定',
    },
    headings: {
      when: '日時',
      proposed: '提案日時',
      start: '開始',
      due: '期限',
      repeats: '繰り返し',
      extraDates: '追加の日程',
      exceptions: '例外',
      where: '場所',
      video: 'ビデオ会議',
      link: 'リンク',
      progress: '進捗',
      organizer: '主催者',
      attendees: '参加者',
      period: '期間',
      busy: '予定あり',
      changes: '変更内容',
      proposedChanges: '変更案',
    },
    answers: {
      'NEEDS-ACTION': '未回答',
      ACCEPTED: '承諾',
      DECLINED: '辞退',
      TENTATIVE: '仮承諾',
      DELEGATED: '委任',
      'IN-PROCESS': '進行中',
      COMPLETED: '完了',
    },
    rsvp: {
      question: '出欠の回答',
      accept: '承諾',
      tentative: '仮承諾',
      decline: '辞退',
      page: '招待と回答を確認する',
    },
    colon: '：',
    untitled: '（件名なし）',
    someone: '差出人',
    optional: '任意',
    neverBusy: 'この期間はすべて空いています',
    more: (count) => `ほか${count}件`,
  },
};

export const jaViews: ViewPhrases = {
  new: 'まだカレンダーに反映されていません。',
  current: 'カレンダーは最新の状態です。',
  outdated: 'このメールの内容は古くなっています。',
  cancelled: 'この予定はキャンセルされました。',
  uninvited: '招待は取り消されました。',
  removed: 'この予定はカレンダーから削除済みです。',
  othersRemoved: '他の参加者がこの予定から外されました。',
  notAdmitted: 'このメールの内容は反映されていません。',
  held: '確認待ちとして保留されています。',
  objections: {
    'authentication-failed': '認証に失敗したため、差出人が偽装されている可能性があります。',
    'blocked-sender': 'この差出人はブロックされています。',
    dismissed: 'このメールは却下済みです。',
    'free-busy-not-shared': 'この差出人には空き時間を共有していません。',
    'limit-exceeded': 'このメールは大きすぎるため、カレンダーと照合できません。',
    'no-sender': '差出人のないファイルでは、メールで届いた内容を変更できません。',
    'not-attendee': '差出人は、このメールに記載された参加者本人ではありません。',
    'not-for-owner': 'あなた宛てのメールではありません。',
    'not-organizer': 'この予定を変更できるのは主催者だけです。',
    'organizer-changed': '別の主催者が記載されています。承認すると、予定はその人に引き継がれます。',
    unauthenticated: 'この予定の以前のメールにあった認証がありません。',
    'uninvited-reply': '差出人は招待されていません。',
    'unknown-event': 'カレンダーにない予定または日付に関するメールです。',
    'unknown-proxy': '差出人は、本人から指定されていない代理人です。',
    'unknown-sender': 'まだ知らない差出人です。',
    unusable: 'カレンダーデータを使用できません。',
  },
  proposalDeclined: 'この提案は辞退済みです。',
  proposalMet: '予定は提案された日時になっています。',
  shownAsItIs: '現在の予定を表示しています。',
  own: 'あなたが送信したメールです。',
  fromFile: '差出人のないカレンダーファイルです。',
  from: (address) => `差出人は ${address} と記載されています。`,
  unverified: (address) => `主催者のアドレスではなく、${address} から送信されました。`,
  unconfirmed: '未確認',
  ifApproved: '承認した場合の変更',
  changedSince: 'その後の変更',
  clashes: '重複する予定',
};
