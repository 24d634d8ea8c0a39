import { describe, expect, test } from 'vitest';
import { readCalendar } from '../../../src/ical/index.js';
import { Recurrence } from '../../../src/recurrence/index.js';
import { parseTime, toZone } from '../../../src/time/index.js';
import { languages } from '../../../src/wording/index.js';
import { berlin, composed, MIRA, meeting, miraAnswers, OSKAR } from './messages.js';

describe('the layout', () => {
  test('is text, HTML and calendar as alternatives, and the calendar again as a file', async () => {
    const { source, attachments } = await composed(miraAnswers('ACCEPTED'));
    expect([...source.matchAll(/^Content-Type: ([^;\r]+)/gm)].map(([, type]) => type)).toEqual([
      'multipart/mixed',
      'multipart/alternative',
      'text/plain',
      'text/html',
      'text/calendar',
      'application/ics',
    ]);
    const [inline, file] = attachments;
    expect(inline.headers.get('content-type').params).toEqual({ charset: 'utf-8', method: 'REPLY' });
    expect(file.filename).toBe('invite.ics');
    expect(file.headers.get('content-transfer-encoding')).toBe('base64');
    expect(`${inline.content}`.replace(/\r?\n/g, '\r\n')).toBe(`${file.content}`);
  });

  test('holds the method and a VTIMEZONE, and reads back without a repair', async () => {
    const { calendar } = await composed();
    expect(calendar).toContain('TZID:Europe/Berlin');
    expect(readCalendar(calendar)).toMatchObject({
      calendars: [{ method: 'REQUEST', components: [{ uid: 'budget@example.org' }] }],
      notices: [],
    });
  });

  test.each(languages)('is 7-bit with CRLF and short lines in %s', async (language) => {
    const summary = 'Größenänderung 予算 🎉 '.repeat(9).trim();
    const mail = await composed({ entries: [meeting({ summary, description: 'x'.repeat(3000) })] }, { language });
    expect(mail.source.split('\r\n').filter((line) => !/^[\t -~]{0,998}$/.test(line))).toEqual([]);
    expect(mail.subject).toBe(mail.listedAs);
    expect(mail.headers.get('content-language')).toBe(language);
    expect(readCalendar(mail.calendar).calendars[0].components[0].summary).toBe(summary);
  });
});

describe('the header', () => {
  test('threads an answer under the invitation', async () => {
    const thread = { inReplyTo: '<update@example.org>', references: ['<first@example.org>'] };
    const mail = await composed({ ...miraAnswers('ACCEPTED'), ...thread });
    expect(mail).toMatchObject({
      messageId: '<1@example.org>',
      inReplyTo: '<update@example.org>',
      references: ['<first@example.org>', '<update@example.org>'],
      from: { value: [MIRA] },
      to: { value: [{ address: OSKAR.address }] },
    });
    expect(mail.headers.has('auto-submitted')).toBe(false);
  });

  test('keeps the first and the latest ids of a long thread', async () => {
    const { references } = await composed({ references: Array.from({ length: 50 }, (_, n) => `${n}@example.org`) });
    expect(references).toHaveLength(20);
    expect([references[0], references.at(-1)]).toEqual(['<0@example.org>', '<49@example.org>']);
  });

  test.each([
    ['<request@example.org>', 'auto-replied'],
    [null, 'auto-generated'],
  ])('marks automatic mail in reply to %s as %s', async (inReplyTo, mark) => {
    expect((await composed({ automatic: true, inReplyTo })).headers.get('auto-submitted')).toBe(mark);
  });
});

describe('the text', () => {
  test('of an update tells what changed, what, when, where and who', async () => {
    const start = berlin('2027-02-02T10:00:00');
    const recurrence = Recurrence.parse('RRULE:FREQ=DAILY', { start });
    const attendees = [{ ...MIRA, partstat: 'ACCEPTED' }, 'ben@example.net'];
    const mail = await composed({
      entries: [meeting({ recurrence, attendees, description: 'Bring figures.' })],
      update: true,
      comment: 'The old room is being painted.',
      changes: [{ kind: 'place', recurrenceId: null, before: 'Room 1', after: 'Room 4' }],
    });
    expect(mail.subject).toBe('Updated: Budget review - Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)');
    expect(mail.text.trimEnd().split('\n')).toEqual([
      'Oskar Lind has updated this event.',
      '',
      '> The old room is being painted.',
      '',
      'What changed',
      '  Place: Room 1 → Room 4',
      '',
      'Budget review',
      'When: Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)',
      'Repeats: Every day',
      'Where: Room 4',
      'Organizer: Oskar Lind <oskar@example.org>',
      'Attendees:',
      '  Mira Sato <mira@example.com> (accepted)',
      '  ben@example.net',
      '',
      'Bring figures.',
    ]);
    for (const fact of ['Room 1</s>', '10:00–11:00 (Europe/Berlin)', 'Every day', 'mailto:ben@example.net']) {
      expect(mail.html).toContain(fact);
    }
  });

  const cancelled = (fields) => ({ method: 'CANCEL', entries: [meeting({ status: 'CANCELLED', ...fields })] });
  const recurrenceId = berlin('2027-02-02T10:00:00');
  test.each([
    ['Invitation', 'Oskar Lind invites you to this event.', {}],
    ['Accepted', 'Mira Sato has accepted this event.', miraAnswers('ACCEPTED')],
    ['Declined', 'Mira Sato has declined this occurrence.', miraAnswers('DECLINED', { recurrenceId })],
    ['Tentative', 'Mira Sato has tentatively accepted this event.', miraAnswers('TENTATIVE')],
    ['Completed', 'Mira Sato has completed this task.', miraAnswers('COMPLETED', { type: 'VTODO' })],
    ['Invitation', 'Mira Sato has delegated this event to you.', { ...miraAnswers('DELEGATED'), method: 'REQUEST' }],
    ['Cancelled', 'Oskar Lind has cancelled this event.', cancelled()],
    [
      'Cancelled',
      'Oskar Lind has cancelled this and all later occurrences.',
      cancelled({ recurrenceId, thisAndFuture: true }),
    ],
    ['Invitation withdrawn', 'Oskar Lind has removed you from this event.', { method: 'CANCEL' }],
    ['New time proposed', 'Mira Sato proposes a new time for this event.', { method: 'COUNTER', from: MIRA }],
  ])('under "%s" says "%s"', async (label, sentence, message) => {
    const { subject, text } = await composed(message);
    expect([subject.split(':')[0], text.split('\n')[0]]).toEqual([label, sentence]);
  });

  test('of a proposal does not say that anything has changed', async () => {
    const changes = [{ kind: 'place', recurrenceId: null, before: 'Room 1', after: 'Room 4' }];
    expect((await composed({ method: 'COUNTER', from: MIRA, changes })).text).toContain('Proposed changes\n  Place:');
  });

  test('of an answer lists only the occurrences that are answered otherwise', async () => {
    const on = (day, partstat) => miraAnswers(partstat, { recurrenceId: berlin(`2027-02-${day}T10:00:00`) }).entries;
    const series = miraAnswers('ACCEPTED');
    const entries = [...series.entries, ...on('09', 'ACCEPTED'), ...on('16', 'DECLINED')];
    expect((await composed({ ...series, entries })).text).toContain('Exceptions: Tue 16 Feb 2027, 10:00 (declined)\n');
  });

  test('names the event where the method allows no title or time in the calendar', async () => {
    const bare = meeting({ summary: null, start: null, end: null, location: null });
    const mail = await composed({ method: 'REFRESH', from: MIRA, entries: [bare], about: meeting() });
    expect(mail.subject).toBe('Update requested: Budget review - Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)');
    expect(mail.calendar).not.toContain('Budget');
  });

  test("shows a time given in UTC in the owner's zone", async () => {
    const entries = [meeting({ start: parseTime('2027-02-02T09:00:00Z'), end: null })];
    expect((await composed({ entries }, { zone: toZone('Asia/Tokyo') })).subject).toContain('18:00 (Asia/Tokyo)');
  });

  test.each([
    ['de', 'Zugesagt: Budget review - Di., 2. Feb. 2027, 10:00–11:00 (Europe/Berlin)'],
    ['fr', 'Accepté\u00a0: Budget review - mar. 2 févr. 2027, 10:00–11:00 (Europe/Berlin)'],
    ['es', 'Aceptado: Budget review - mar, 2 feb 2027, 10:00–11:00 (Europe/Berlin)'],
    ['pt', 'Aceito: Budget review - ter., 2 de fev. de 2027, 10:00–11:00 (Europe/Berlin)'],
    ['ja', '承諾：Budget review - 2027年2月2日(火) 10:00–11:00 (Europe/Berlin)'],
  ])('is written in %s', async (language, subject) => {
    const mail = await composed(miraAnswers('ACCEPTED'), { language });
    expect(mail.subject).toBe(subject);
    expect(mail.html).toContain(`lang="${language}"`);
    expect(mail.text).not.toMatch(/accepted|When|Where/);
  });
});
