import { type Card, changeText, type Line, type RsvpButtons } from '../../wording/index.js';

/** The card as plain text. It does not align columns, since most mail programs show text in a proportional font. */
export function cardText(card: Card): string {
  const changes = card.changes.map((change) => labelled(change.label, [changeText(change)], card));
  const linkText = ({ label, url }: RsvpButtons['page']) => label + card.colon + url;
  const blocks = [
    card.sentence,
    card.state?.join('\n'),
    card.comment && indented(card.comment, '> '),
    changes.length > 0 && `${card.changesHeading}\n${indented(changes.join('\n'), '  ')}`,
    [card.title, ...card.rows.map(({ heading, lines }) => labelled(heading, lines.map(lineText), card))].join('\n'),
    card.rsvp && labelled(card.rsvp.question, [...card.rsvp.answers, card.rsvp.page].map(linkText), card),
    card.description,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function labelled(label: string, lines: readonly string[], { colon }: Card): string {
  const opening = label && label + colon;
  return lines.length === 1 ? opening + lines[0] : `${opening.trimEnd()}\n${indented(lines.join('\n'), '  ')}`;
}

function lineText({ text, address, note }: Line): string {
  const fact = text && address ? `${text} <${address}>` : text || address;
  return fact && note ? `${fact} (${note})` : fact || note || '';
}

function indented(text: string, prefix: string): string {
  return prefix + text.replaceAll('\n', `\n${prefix}`);
}
