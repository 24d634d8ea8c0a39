import { type Mailbox, type RsvpLink, type RsvpOptions, readLink } from '../../mailbox/index.js';
import { SECOND } from '../../time/index.js';
import { findLanguageTag, type LanguageTag } from '../../wording/index.js';
import { type Host, isRemote } from '../host.js';
import { problemOf } from '../problem.js';
import { choiceOf, readForm, recordForm } from './answer.js';
import { pageHeaders, pageResponse } from './document.js';
import { refusalPage, standingPage, type Visit } from './pages.js';
import { standingOf } from './standing.js';

const METHODS = ['GET', 'HEAD', 'POST'];

/** Serves one guest's link. Mail scanners follow links, so only a POST changes anything. */
export async function rsvpPage(request: Request, token: string, host: Host, rsvp: RsvpOptions): Promise<Response> {
  if (!METHODS.includes(request.method))
    return new Response(null, { status: 405, headers: { Allow: METHODS.join(', '), ...pageHeaders() } });
  const link = await readLink(token, rsvp.secret);
  if (link === null) return pageResponse(refusalPage('forged', languageOfBrowser(request)));
  try {
    const mailbox = await host.mailbox(link.mailbox);
    if (mailbox === null) return pageResponse(refusalPage('uninvited', link.language));
    if (isRemote(mailbox)) return await mailbox.fetch(new Request(request, { redirect: 'manual' }));
    if (link.expires * SECOND <= mailbox.clock().getTime()) return pageResponse(refusalPage('expired', link.language));
    return await (request.method === 'POST'
      ? answer(request, link, mailbox, host, rsvp)
      : show(link, mailbox, visitOf(request, link), rsvp));
  } catch (error) {
    const { status } = problemOf(error, (hidden) => host.report(hidden));
    return pageResponse({ ...refusalPage(status < 500 ? 'unreadable' : 'failed', link.language), status });
  }
}

function visitOf(request: Request, link: RsvpLink): Visit {
  const query = new URL(request.url).searchParams;
  const saved = query.get('saved');
  return saved === null
    ? { times: link.times, chosen: choiceOf(query.get('answer')) }
    : { times: saved, isSaved: true };
}

async function show(link: RsvpLink, mailbox: Mailbox, visit: Visit, rsvp: RsvpOptions): Promise<Response> {
  return pageResponse(standingPage(await standingOf(mailbox, link, rsvp), link, visit));
}

async function answer(
  request: Request,
  link: RsvpLink,
  mailbox: Mailbox,
  host: Host,
  rsvp: RsvpOptions,
): Promise<Response> {
  const form = await readForm(request);
  if (form === null) return pageResponse(refusalPage('unreadable', link.language));
  const outcome = await recordForm(mailbox, link, form);
  if (outcome === 'tooOften') return pageResponse(refusalPage(outcome, link.language));
  if (outcome === 'outdated') return show(link, mailbox, { times: form.times, unsavedNote: form.note }, rsvp);
  await host.committed(mailbox);
  const location = `?${new URLSearchParams({ saved: form.times })}`;
  return new Response(null, { status: 303, headers: { Location: location, ...pageHeaders() } });
}

/** Browsers list their languages in the order of preference. */
function languageOfBrowser({ headers }: Request): LanguageTag {
  const ranges = (headers.get('Accept-Language') ?? '').split(',', 20);
  return ranges.map((range) => findLanguageTag(range.split(';')[0]?.trim())).find(Boolean) ?? 'en';
}
