import { parseMessage } from '../../src/exports/mime.js';

/** The link to the page in a mail's text. */
export function linkIn(raw) {
  const text = [...parseMessage(raw).leaves()].find(({ type }) => type === 'text/plain').text();
  return /https?:\/\/\S+\/[\w-]{40,}\.[\w-]{43}/.exec(text)?.[0];
}

/** Empties the outbox, and gives the last link that each guest got. */
export async function linksFrom(mailbox) {
  const links = {};
  await mailbox.send(({ to, raw }) => {
    links[to[0]] = linkIn(raw) ?? links[to[0]];
  });
  return links;
}
