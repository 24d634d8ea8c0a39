// The product's own pages. hono's `html` escapes every value.
import { html } from 'hono/html';
import { describeTimes } from 'imip';

const slotFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'long', timeZone: 'UTC' });

/** @param {string} title @param {unknown} content */
const page = (title, content) => html`<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${title}</title>
<style>
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; background: Canvas; color: CanvasText }
  main { max-width: 36rem; margin: 2rem auto; padding: 0 1rem }
  label { display: grid; margin-bottom: 1rem }
  li { margin-bottom: 1rem }
  input, select, button { font: inherit; padding: .5rem; min-width: 0 }
</style>
<main><h1>${title}</h1>${content}</main>
</html>`;

/** @param {string} title @param {string} note */
export const notePage = (title, note) => page(title, html`<p>${note}</p>`);

/** @param {number[]} slots */
export const bookingPage = (slots) =>
  page(
    'Book a call',
    html`<form method="post" action="/book">
      <label>Time <select name="slot">${slots.map((slot) => html`<option value="${slot}">${slotFormat.format(slot)}`)}</select></label>
      <label>Name <input name="name" autocomplete="name" required></label>
      <label>Email <input name="address" type="email" autocomplete="email" required></label>
      <label>Your time zone <select name="zone">${['UTC', ...Intl.supportedValuesOf('timeZone')].map((zone) => html`<option>${zone}`)}</select></label>
      <button>Book</button>
    </form>`,
  );

/** @param {import('imip').Occurrence[]} occurrences */
export const calendarPage = (occurrences) =>
  page(
    'Calendar',
    html`<ul>${occurrences.map(
      ({ uid, start, end, attendees: [guest] }) => html`<li>
        ${describeTimes(start, end, {})}<br>${guest.name} (${guest.address}): <b>${guest.partstat}</b> ${guest.comment}
        <form method="post">
          <input type="hidden" name="uid" value="${uid}">
          <button name="action" value="resend">Send again</button> <button name="action" value="cancel">Cancel</button>
        </form>`,
    )}</ul>`,
  );
