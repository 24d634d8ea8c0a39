import { expect, test } from 'vitest';
import { withoutMarkup } from '../../src/wording/index.js';

test.each([
  ['<p>Hello<br><b>world</b></p><p>Bye</p>', 'Hello\nworld\nBye'],
  ['Agenda<ul><li>One</li><li>Two &amp; three</li></ul>', 'Agenda\n- One\n- Two & three'],
  ['<a href="https://a.example/?x=1&amp;y=2">https://b.example</a>', 'https://b.example <https://a.example/?x=1&y=2>'],
  ['<a href="https://a.example/">https://a.example/</a>', 'https://a.example/'],
  ['<a href="javascript:alert(1)">Go</a>', 'Go'],
  ['Ask <a@example.com><br>&lt;b&gt; &#x1F600; &#27;&#8238;&#9999999;', 'Ask <a@example.com>\n<b> 😀 \ufffd'],
])('the HTML %s reads as text', (html, text) => {
  expect(withoutMarkup(html)).toBe(text);
});

test.each(['a <b and c> d', 'Join<https://a.example/?x=1&amp;y>', 'Use <p> here'])(
  'the plain text %s stays',
  (text) => {
    expect(withoutMarkup(text)).toBe(text);
  },
);
