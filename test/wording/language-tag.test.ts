import { describe, expect, it } from 'vitest';
import { Mailbox } from '../../src/mailbox/index.js';
import { Recurrence, Rule } from '../../src/recurrence/index.js';
import { memoryStore } from '../../src/store/index.js';
import { FloatingTime } from '../../src/time/index.js';
import { describeRecurrence, describeRule, describeTimes, type Language } from '../../src/wording/index.js';

const at = (text: string) => FloatingTime.fromLocal(Date.parse(`${text}Z`));
const [start, end] = [at('2027-02-02T10:00'), at('2027-02-02T13:30')];

describe('a language tag', () => {
  it.each([
    ['en-US', /^Tue, Feb 2, 2027, 10:00 AM – 1:30 PM$/],
    ['EN-us', /^Tue, Feb 2, 2027, 10:00 AM – 1:30 PM$/],
    ['en-US-u-hc-h23', /^Tue, Feb 2, 2027, 10:00–13:30$/],
    ['en-US-u-ca-hebrew-nu-arab', /^Tue, Feb 2, 2027, 10:00 AM – 1:30 PM$/],
    ['en-GB', /^Tue,? 2 Feb 2027, 10:00–13:30$/],
    ['pt-BR', /^ter\., 2 de fev\. de 2027, 10:00–13:30$/],
    ['fr-CA', /^mar\. 2 févr\. 2027, 10 h 00 – 13 h 30$/],
    ['ja-JP-u-ca-japanese', /^2027年2月2日\(火\) 10:00–13:30$/],
    ['EN', /^Tue 2 Feb 2027, 10:00–13:30$/],
  ])('%s gives the dates and the clock of its region', (language, expected) => {
    expect(describeTimes(start, end, { language })).toMatch(expected);
  });

  it('names months and the first of a month as the region does', () => {
    expect(describeTimes(at('2027-01-05T09:00'), null, { language: 'de-AT' })).toContain('5. Jän');
    expect(describeTimes(at('2027-02-01T09:00'), null, { language: 'fr-CA' })).toContain('1er févr.');
  });

  it('ends a day at 24:00 only on a clock of 24 hours, and shows seconds where there are any', () => {
    const midnight = at('2027-02-03T00:00');
    expect(describeTimes(start, midnight, { language: 'en-GB' })).toMatch(/10:00–24:00$/);
    expect(describeTimes(start, midnight, { language: 'en-US' })).toMatch(/10:00 AM – 12:00 AM$/);
    expect(describeTimes(at('2027-02-02T10:00:30'), null, { language: 'en-US' })).toMatch(/10:00:30 AM$/);
  });

  it('reaches the dates and clocks in a rule', () => {
    const rule = Rule.parse('FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29;BYHOUR=13;BYMINUTE=0;UNTIL=20400603T000000');
    expect(describeRule(rule, { language: 'en-US' })).toBe('every year on February 29 at 1:00 PM, until June 3, 2040');
    expect(describeRule(rule, { language: 'de-u-hc-h12' })).not.toContain('Uhr');
    const dates = Recurrence.parse('DTSTART:20270202T100000\nRDATE:20270203T150000');
    expect(describeRecurrence(dates, { language: 'en-US' })).toBe(
      'on February 2, 2027 at 10:00 AM and February 3, 2027 at 3:00 PM',
    );
  });

  it.each(['nl-NL', 'en_US', 'en-', '', 'english', 'en-US\r\nBcc: x', `en-x${'-abcdefgh'.repeat(20)}`, 7, ['en']])(
    '%j is refused',
    (tag) => {
      const language = tag as string;
      expect(() => describeTimes(start, end, { language })).toThrow(/There is no language/);
      expect(() => new Mailbox({ addresses: ['mira@example.com'], store: memoryStore(), language })).toThrow(/en-US/);
    },
  );

  it('leaves the language of a mailbox one of the six', () => {
    const mailbox = new Mailbox({ addresses: ['mira@example.com'], store: memoryStore(), language: 'PT-br' });
    const language: Language = mailbox.language;
    expect([language, mailbox.languageTag]).toEqual(['pt', 'pt-BR']);
  });
});
