/** Control characters but for tab and line feed, and the marks that reverse the text after them. */
const UNSAFE = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;
const LINE_BREAK = /\r\n?|[\v\f\u0085\u2028\u2029]/g;

/** Someone's text with its line breaks, and with nothing that would steer a terminal or a page. */
export function paragraphs(text: string): string {
  return text.replace(LINE_BREAK, '\n').replace(UNSAFE, '').trim();
}

/** Someone's text on one line, cut to `most` characters. */
export function oneLine(text: string, most = Number.POSITIVE_INFINITY): string {
  return shorten(paragraphs(text).replace(/[\t\n ]+/g, ' '), most);
}

/** Cuts between characters, and shows the cut. */
export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  const kept = text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '');
  return `${kept.trimEnd()}…`;
}

/** The phrase for a value that a sender chose, which may be one that nobody knows. */
export function phraseFor(phrases: Readonly<Record<string, string>>, value: string): string {
  return (Object.hasOwn(phrases, value) ? phrases[value] : undefined) ?? oneLine(value, 40);
}
