import { expect, test } from 'vitest';
import { cardOf } from '../../../src/imip/compose/card.js';
import { cardPage } from '../../../src/imip/compose/card-html.js';
import { COLORS } from '../../../src/imip/compose/card-style.js';
import { cardText } from '../../../src/imip/compose/card-text.js';
import { languages } from '../../../src/wording/index.js';
import { meeting } from './messages.js';

const page = 'https://example.org/rsvp/token';
const rsvp = { page, accept: `${page}?a=1&b="`, tentative: `${page}?a=2`, decline: `${page}?a=3` };
const cardIn = (language: string) =>
  cardOf({ method: 'REQUEST', entries: [meeting()], changes: [], update: false, rsvp }, { language });

test.each(languages)('RSVP links are buttons in HTML and lines in text, in %s', (language) => {
  const card = cardIn(language);
  const labels = [...cardPage(card).source.matchAll(/class="imip-button[^>]*>([^<]+)</g)].map((match) => match[1]);
  expect(new Set(labels).size).toBe(3);
  expect(cardPage(card).source).toContain(`href="${page}?a=1&amp;b=&quot;"`);
  const lines = cardText(card).split('\n');
  for (const url of Object.values(rsvp)) expect(lines.filter((line) => line.endsWith(url))).toHaveLength(1);
});

test('a mail is light without its style element, and dark only by that', () => {
  const [head, body] = cardPage(cardIn('en')).source.split('</head>');
  expect(head).toMatch(/prefers-color-scheme:dark.*\.imip-card\{background:#1b1f27!important/);
  expect(body).not.toMatch(/#1b1f27|var\(|light-dark/);
});

test.each([0, 1])('all text has the contrast of WCAG AA in colour scheme %i', (scheme) => {
  const luminance = (name: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const value = Number.parseInt(COLORS[name][scheme].slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const tones = ['info', 'good', 'warning', 'bad', 'muted'];
  const backgrounds = ['paper', 'panel', ...tones.map((tone) => `${tone}-pale`)];
  const pairs = ['ink', 'quiet', ...tones].flatMap((text) => backgrounds.map((background) => [text, background]));
  const isFaint = (pair: string[]) => Math.max(...pair.map(luminance)) / Math.min(...pair.map(luminance)) < 4.5;
  expect([...pairs, ['ink', 'button']].filter(isFaint)).toEqual([]);
});
