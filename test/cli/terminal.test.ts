import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suggestion, suggestionFor } from '../../src/cli/mailbox/suggestion.js';
import { typedDuration } from '../../src/cli/options/times.js';
import { block, table, wrapped } from '../../src/cli/terminal/layout.js';
import { bold, jsonLine, render } from '../../src/cli/terminal/text.js';

const plain = (lines) => lines.map((line) => render(line, false)).join('');
const anyText = fc.string({
  unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 1 }), fc.constantFrom('\u001b', '\u009b', '\r', '\u202e')),
});

test('no text brings a control character into a line or into JSON', () => {
  const property = fc.property(anyText, (text) => {
    expect(render([text, bold(text)], false).slice(0, -1)).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(jsonLine(text).slice(0, -1)).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(JSON.parse(jsonLine(text))).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});

test('columns line up when letters are twice as wide', () => {
  const rows = [
    ['会議', 'a'],
    ['Lunch', 'b'],
  ];
  expect(plain(table(rows))).toBe('会議   a\nLunch  b\n');
});

test('a long detail goes on in its own column, but a command stays on one line', () => {
  const command = 'imip reply accept invitation.eml --as mira@example.com';
  const details = [
    ['why', 'It names another organizer than the stored event does.'] as const,
    ['answer', command] as const,
  ];
  expect(plain(block('held', 'yellow', ['Talk'], details).flatMap((line) => wrapped(line, 60)))).toBe(
    `held      Talk
          why        It names another organizer than the
                     stored event does.
          answer     ${command}
`,
  );
});

test('a suggested command is safe to paste, and repeats no password', () => {
  const typed = { as: ['mira@example.com'], store: 'postgres://mira:secret@localhost/imip' };
  expect(suggestion({ typed }, 'show', "a'; echo b")).toBe(
    "imip show 'a'\\''; echo b' --as mira@example.com --store URL",
  );
  expect(suggestionFor({}, ['show'], '--out=x')).toBe('imip show -- --out=x');
});

test.each([
  ['45m', 0, 2700],
  ['1h30m', 0, 5400],
  ['1.5 hours', 0, 5400],
  ['2 weeks', 14, 0],
  ['P1DT2H', 1, 7200],
])('%s is a length of time', (text, days, seconds) => {
  expect(typedDuration(text, '--duration')).toEqual({ days, seconds });
});

test.each(['', '30', '0m', '-PT1H', 'soon'])('"%s" is no length of time', (text) => {
  expect(() => typedDuration(text, '--duration')).toThrow('--duration takes a length of time');
});
