// Each path is a Durable Object of its own, and names what it is to do.
import { DurableObject } from 'cloudflare:workers';
import { DeliveryError, Mailbox, upcoming } from 'imip';
import { durableObjectStore } from 'imip/cloudflare';
import { storeContract } from 'imip/store-contract';

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Subject extends DurableObject {
  #store = durableObjectStore(this.ctx.storage);
  #attempts = [];

  clauses = () => storeContract.map(({ name }) => name);
  clause = (name) => storeContract.find((clause) => clause.name === name).check(this.#store);
  process = async ({ address, mails }) =>
    (await this.#mailbox(address).processAll(mails)).flat().map(({ outcome }) => outcome);
  invite = async ({ address, event }) => (await this.#mailbox(address).invite(event)).uid;
  exported = async (address) => (await this.#mailbox(address).export()).length;
  attempts = async () => ({ attempts: this.#attempts, alarm: await this.ctx.storage.getAlarm() });

  agenda = async ({ address, from, to }) =>
    (await this.#mailbox(address).agenda({ from: new Date(from), to: new Date(to) })).map(
      ({ attendees }) => attendees.length,
    );

  upcoming = async ({ from, to }) =>
    (await upcoming(this.#store, { from: new Date(from), to: new Date(to) })).map(
      ({ mailbox, entry }) => `${mailbox} ${entry.description.length}`,
    );

  slowWrite = () =>
    this.#store.transaction('slow', ['a'], async (transaction) => {
      await transaction.setBookmark('first', '1');
      await pause(300);
      await transaction.setBookmark('second', await transaction.getBookmark('first'));
    });

  bookmarks = () =>
    Promise.all(['first', 'second'].map(async (name) => (await this.#store.read('slow').getBookmark(name)) ?? null));

  async alarm() {
    await this.#mailbox('oskar@example.org').send(({ to }) => {
      this.#attempts.push(to.length);
      if (to.includes('busy@example.net')) throw new DeliveryError('Try later.');
    });
  }

  async fetch(request) {
    const { task, input } = await request.json();
    try {
      return Response.json({ value: await this[task](input) });
    } catch (error) {
      return Response.json({ error: error.stack, code: error.code });
    }
  }

  #mailbox(address) {
    return new Mailbox({ addresses: [address], store: this.#store, zone: 'Europe/Berlin' });
  }
}

export default { fetch: (request, env) => env.SUBJECTS.get(env.SUBJECTS.idFromName(request.url)).fetch(request) };
