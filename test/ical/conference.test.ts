import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readInvitations } from '../../src/exports/imip.js';
import { Entry } from '../../src/ical/index.js';
import { calendar, component } from '../mailbox/office.js';

const TEAMS =
  'https://teams.microsoft.com/l/meetup-join/19%3ameeting_Zm-9v%40thread.v2/0?context=%7b%22Tid%22%3a%22a-1%22%7d';
const ZOOM = 'https://example.zoom.us/j/123456789?pwd=a+b.1&from=addon#success';

const escaped = (text) => text.replace(/[\\;,]/g, '\\$&');
const conferenceOf = (lines) =>
  readInvitations(Buffer.from(calendar('REQUEST', component(lines)))).invitations[0].components[0].conference;
const inText = (text) => conferenceOf({ DESCRIPTION: escaped(text) });

const WRAPPERS = {
  SafeLinks: (url) =>
    `https://eur01.safelinks.protection.outlook.com/?url=${encodeURIComponent(url)}&data=05%7C02&reserved=0`,
  'SafeLinks for a meeting': (url) =>
    `https://nam12.safelinks.protection.outlook.com/ap/t-59584e83/?url=${encodeURIComponent(url)}&data=05`,
  'SafeLinks for governments': (url) =>
    `https://usg02.safelinks.protection.office365.us/?url=${encodeURIComponent(url)}`,
  Google: (url) => `https://www.google.com/url?q=${encodeURIComponent(url)}&sa=D&source=calendar&usg=AOv`,
  'Proofpoint 1': (url) => `https://urldefense.proofpoint.com/v1/url?u=${encodeURIComponent(url)}&k=abc%3D%0A&r=def`,
  'Proofpoint 2': (url) => {
    const hex = (character) => (character === '/' ? '_' : `-${character.charCodeAt(0).toString(16).toUpperCase()}`);
    return `https://urldefense.proofpoint.com/v2/url?u=${url.replace(/[^a-z\d.]/gi, hex)}&d=DwMFAg&c=x-y_z&e=`;
  },
  'Proofpoint 3': (url) => {
    const taken = [];
    const target = url.replace(/[%+#*]{1,20}/g, (run) => {
      taken.push(run);
      return run.length === 1 ? '*' : `**${String.fromCharCode(63 + run.length)}`;
    });
    return `https://urldefense.com/v3/__${target}__;${Buffer.from(taken.join('')).toString('base64url')}!!AbC!d-e_f$`;
  },
};

describe.each(Object.entries(WRAPPERS))('behind %s', (_, wrap) => {
  test.each([TEAMS, ZOOM])('%s is found in text and in a property', (link) => {
    expect(inText(`Join <${wrap(link)}>, or call.`)).toBe(link);
    expect(inText(`Join at ${wrap(link)}.`)).toBe(link);
    expect(conferenceOf({ CONFERENCE: wrap(link) })).toBe(link);
  });

  test.each([
    'https://zoom.us.example.org/j/1',
    'https://notzoom.us/j/1',
    'https://zoom.us@example.org/j/1',
    'https://example.org\\.zoom.us/j/1',
    'https://example.org/?next=https://zoom.us/j/1',
    'https://zооm.us/j/1',
    'http://zoom.us/j/1',
    'javascript://zoom.us/j/1',
  ])('%s is no meeting', (link) => {
    expect(inText(wrap(link).replaceAll('\\', '%5C'))).toBeNull();
  });

  test('a look-alike of the redirecting host leads nowhere', () => {
    const { host } = new URL(wrap(ZOOM));
    const glued = host.replace(/(safelinks|google|urldefense)/, 'my$1');
    for (const other of [`${host}.example.org`, `${host}@example.org`, glued])
      expect(inText(wrap(ZOOM).replace(host, other)), other).toBeNull();
  });

  test('a declared link never turns into another scheme', () => {
    expect(conferenceOf({ CONFERENCE: wrap('javascript:alert') })).toBe(wrap('javascript:alert'));
  });
});

test('redirects are seen through in any nesting', () => {
  const layers = fc.array(fc.constantFrom(...Object.values(WRAPPERS)), { maxLength: 4 });
  const holds = (link, wrappers) => inText(wrappers.reduce((url, wrap) => wrap(url), link)) === link;
  fc.assert(fc.property(fc.constantFrom(TEAMS, ZOOM), layers, holds), { seed: 1, numRuns: 200 });
});

test.each([
  ['https://urldefense.com/v3/__https://meet.jit.si/Caf**A__;w6k!!a!b$', 'https://meet.jit.si/Caf%c3%a9'],
  ['https://urldefense.us/v3/__https:/zoom.us/j/1__;!!a!b$', 'https://zoom.us/j/1'],
  ['https://urldefense.com/v3/__https://zoom.us/j/1*2__;!!a!b$', null],
  ['https://urldefense.com/v3/__https://zoom.us/j/1*2__;%%%!!a!b$', null],
  ['https://urldefense.proofpoint.com/v2/url?u=https-3A__zoom.us_j_1-ZZ', null],
  ['https://www.google.com/url?q=https://zoom.us/j/1%0D%0A%1B%22%3C', 'https://zoom.us/j/1%0D%0A%1B%22%3C'],
  ['https://www.google.com/search?q=https://zoom.us/j/1', null],
])('%s gives %s', (link, expected) => {
  expect(inText(link)).toBe(expected);
});

describe('in HTML', () => {
  const html = (link) => `<p>Hello&nbsp;all</p><a href="${link.replaceAll('&', '&amp;')}">Join</a>`;

  test('a link is read from X-ALT-DESC or DESCRIPTION, redirected or not', () => {
    for (const link of [ZOOM, WRAPPERS.SafeLinks(ZOOM), WRAPPERS['Proofpoint 3'](ZOOM)]) {
      expect(conferenceOf({ DESCRIPTION: 'Join', 'X-ALT-DESC': `;FMTTYPE=text/html:${escaped(html(link))}` })).toBe(
        ZOOM,
      );
      expect(inText(html(link))).toBe(ZOOM);
    }
  });

  test.each([
    'https&#58;&#x2F;&#X2f;zoom.us/j/1?a&#61;1&#38;b=2',
    '&lt;https://zoom.us/j/1?a=1&amp;amp;b=2&gt;',
    'https://zoom.us/j/<wbr>1?a=1&amp;<wbr />b=2&nbsp;today',
    '<a href=&quot;https://zoom.us/j/1?a=1&b=2&quot;>',
    'https://zoom.us/j/1?a=1&b=2&#160;today',
  ])('%s is decoded', (text) => {
    expect(inText(text)).toBe('https://zoom.us/j/1?a=1&b=2');
  });
});

test.each([
  'https://',
  '&amp;',
  'amp;',
  '&#',
  '<wbr',
  'https://www.google.com/url?q=',
  'https://urldefense.com/v3/__*',
  '__;',
])('a megabyte of %s does not hide the link after it', (piece) => {
  expect(Entry.create({ uid: 'a', description: `&${piece.repeat(1e6 / piece.length)} ${ZOOM}` }).conference).toBe(ZOOM);
});

test.each(['。よろしく', '）から参加', 'から', '”', '»', '…', '*', '**.', '~', '`', '|Join'])(
  '%s is no part of a link',
  (after) => {
    for (const link of [ZOOM, TEAMS, 'https://meet.google.com/abc-defg-hij'])
      for (const written of [link, WRAPPERS.Google(link)]) expect(inText(`参加：${written}${after}`)).toBe(link);
  },
);

test.each([
  'https://global.gotomeeting.com/join/123456789',
  'https://www.gotomeet.me/mira',
  'https://gov.teams.microsoft.us/l/meetup-join/19%3ax/0',
  'https://teams.cloud.microsoft/meet/123?p=a',
  'https://meet.google.com/lookup/abc',
  'https://meet.jit.si/Café-会議',
])('%s is a meeting, and its look-alikes are not', (link) => {
  expect(inText(`“${link}”`)).toBe(link);
  const { host } = new URL(link);
  for (const other of [`${host}.example.org`, host.replace(/goto|teams|google|jit/, 'my$&')])
    expect(inText(link.replace(host, other)), other).toBeNull();
});

test.each(['de', 'co.uk', 'com.au'])('a redirect of google.%s is seen through', (ending) => {
  expect(inText(WRAPPERS.Google(ZOOM).replace('google.com', `google.${ending}`))).toBe(ZOOM);
});
