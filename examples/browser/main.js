import { readInvitations, renderCard } from 'imip';

const input = document.querySelector('input');
const main = document.querySelector('main');
const status = document.querySelector('[role=status]');

/** @param {File | undefined} file */
async function show(file) {
  if (!file || !main || !status) return;
  const { invitations, notices } = readInvitations(await file.arrayBuffer());
  // The card escapes all that the sender wrote.
  main.innerHTML = invitations.map((invitation) => renderCard(invitation).html).join('');
  const remarks = notices.map(({ message }) => message);
  status.textContent = [invitations.length ? '' : 'There is no invitation.', ...remarks].join(' ');
}

input?.addEventListener('change', () => show(input.files?.[0]));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  show(event.dataTransfer?.files[0]);
});
