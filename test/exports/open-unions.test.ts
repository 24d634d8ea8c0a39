import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrors } from '../package/installed.js';

const codesIn = (text, pattern) => Array.from(text.matchAll(pattern), ([, code]) => code);
const NOTICE_ROW = /^\| `([a-z0-9-]+)` \|/gm;
const notices = readFileSync('docs/notices.md', 'utf8');
const unreadable = codesIn(notices.split(/^## /m)[1], NOTICE_ROW);
const reasons = codesIn(readFileSync('docs/scheduling.md', 'utf8'), /^\| `\w+` \| `([\w-]+)` \|/gm);
const METHODS = 'PUBLISH REQUEST REPLY ADD CANCEL REFRESH COUNTER DECLINECOUNTER'.split(' ');
const STATUSES = 'TENTATIVE CONFIRMED CANCELLED NEEDS-ACTION COMPLETED IN-PROCESS DRAFT FINAL'.split(' ');
const ANSWERS = 'NEEDS-ACTION ACCEPTED DECLINED TENTATIVE DELEGATED COMPLETED IN-PROCESS'.split(' ');
const ROLES = 'CHAIR REQ-PARTICIPANT OPT-PARTICIPANT NON-PARTICIPANT'.split(' ');

const OFFERED = {
  "imip.Notice['code']": codesIn(notices, NOTICE_ROW),
  "imip.Reason['code']": [...reasons, ...unreadable],
  "imip.MailRecord['code']": [...reasons, ...unreadable],
  "imip.Result['method']": METHODS,
  "imip.Invitation['method']": METHODS,
  "imip.QueuedMail['method']": METHODS,
  "imip.HeldMail['method']": METHODS,
  "imip.View['method']": METHODS,
  "imip.Entry['status']": STATUSES,
  "imip.EventFields['status']": STATUSES,
  "imip.Attendee['partstat']": ANSWERS,
  "imip.View['answer']": ANSWERS,
  "imip.Attendee['role']": ROLES,
  "Exclude<NonNullable<imip.NewEvent['attendees']>[number], string>['role']": ROLES,
  "imip.Attendee['cutype']": 'INDIVIDUAL GROUP RESOURCE ROOM UNKNOWN'.split(' '),
};

/** An error names the words that only one side has. */
const programFor = (field, words) => `
  import type * as imip from 'imip';
  type Literals<Union> = Union extends string ? (string extends Union ? never : Union) : never;
  type Expected = ${words.map((word) => `'${word}'`).join(' | ')};
  declare const missing: Exclude<Expected, Literals<${field}>>;
  declare const extra: Exclude<Literals<${field}>, Expected>;
  declare const anyText: string;
  export const differences: never[] = [missing, extra];
  export const open: ${field} = anyText;`;

test('editors are offered the codes of the manual and the keywords of the RFCs, and any string compiles', async () => {
  const files = Object.entries(OFFERED).map(([field, words]) => [
    `${field.replace(/\W+/g, '.')}ts`,
    programFor(field, words),
  ]);
  expect(await typeErrors(Object.fromEntries(files))).toEqual([]);
});

test('in the source, a misspelt code does not compile', async () => {
  const read = (name) => [`${name}.ts`, readFileSync(`src/${name}.ts`, 'utf8')];
  const errors = await typeErrors({
    ...Object.fromEntries(['notices', 'notice-codes', 'open-union', 'itip/reasons'].map(read)),
    'misspelt.ts': `
      import type { Reason } from './itip/reasons.js';
      import type { Notice } from './notices.js';
      export const notice: Notice = { code: 'line-end', message: '' };
      export const isNew = ({ code }: Reason) => code === 'new-events';`,
  });
  expect(errors).toEqual([expect.stringContaining('"line-end"'), expect.stringContaining('"new-events"')]);
});
