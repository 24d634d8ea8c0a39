// What the page says besides the card. Model-written. It is apart from `wording`, so that a Mailbox's bundle is without it.
import type { Language } from '../../wording/index.js';

export type Statement = readonly [heading: string, text: string];

/** Why a page has no event on it. */
export type Refusal = 'forged' | 'expired' | 'uninvited' | 'dateGone' | 'unreadable' | 'tooOften' | 'failed';

export interface PagePhrases extends Readonly<Record<Refusal, Statement>> {
  readonly answers: Readonly<Record<'NEEDS-ACTION' | 'ACCEPTED' | 'TENTATIVE' | 'DECLINED', string>>;
  readonly choose: string;
  readonly mayChange: string;
  readonly saved: string;
  /** The guest has followed the link for one answer. */
  readonly confirm: Statement;
  readonly moved: string;
  readonly seriesMoved: string;
  readonly checkTime: string;
  readonly notSaved: string;
  readonly cancelled: Statement;
  /** The series was split, and its later dates are another event. */
  readonly continues: Statement;
  readonly openLater: string;
  readonly differs: Statement;
  readonly unanswered: string;
  andLater(date: string): string;
  readonly note: string;
  readonly send: string;
  answeringAs(address: string): string;
}

const en: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'You have not answered yet',
    ACCEPTED: 'You have accepted',
    TENTATIVE: 'You have answered maybe',
    DECLINED: 'You have declined',
  },
  choose: 'Choose your answer below.',
  mayChange: 'You can change your answer below.',
  saved: 'Thank you. Your answer is saved, and you can close this page.',
  confirm: ['Please confirm your answer', 'It is not saved yet.'],
  moved: 'The time has changed',
  seriesMoved: 'The dates have changed',
  checkTime: 'The mail with this link is out of date. Please check the details below.',
  notSaved: 'This happened while the page was open, so your answer was not saved. Please answer again.',
  cancelled: ['This event is cancelled', 'There is nothing more to answer.'],
  continues: ['The series goes on', 'These later dates need an answer of their own.'],
  openLater: 'Answer for the later dates',
  differs: ['Your answer differs on some dates', 'Open a date to answer for it alone.'],
  unanswered: 'not answered yet',
  andLater: (date) => `${date} and later`,
  note: 'Note to the organizer (optional)',
  send: 'Send answer',
  answeringAs: (address) => `You are answering for ${address}.`,
  forged: ['This link does not work', 'Check that all of it was copied, or ask the organizer for a new invitation.'],
  expired: ['This link has expired', 'Use the link in a newer mail, or ask the organizer for a new invitation.'],
  uninvited: ['This invitation is no longer open', 'If you did not expect that, please ask the organizer.'],
  dateGone: ['This date is no longer open', 'It was cancelled or changed, or you are no longer invited to it.'],
  unreadable: ['Your answer was not saved', 'Open the link in your invitation again, and choose an answer.'],
  tooOften: [
    'Your answer was not saved',
    'It has been changed too often. Try again in a day, or write to the organizer.',
  ],
  failed: ['Something went wrong', 'Please open the link again in a few minutes.'],
};

const de: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'Sie haben noch nicht geantwortet',
    ACCEPTED: 'Sie haben zugesagt',
    TENTATIVE: 'Sie haben mit „Vielleicht“ geantwortet',
    DECLINED: 'Sie haben abgesagt',
  },
  choose: 'Wählen Sie unten Ihre Antwort.',
  mayChange: 'Sie können Ihre Antwort unten ändern.',
  saved: 'Vielen Dank. Ihre Antwort ist gespeichert, und Sie können diese Seite schließen.',
  confirm: ['Bitte bestätigen Sie Ihre Antwort', 'Sie ist noch nicht gespeichert.'],
  moved: 'Die Zeit hat sich geändert',
  seriesMoved: 'Die Termine haben sich geändert',
  checkTime: 'Die E-Mail mit diesem Link ist nicht mehr aktuell. Bitte prüfen Sie die Angaben unten.',
  notSaved:
    'Das geschah, während die Seite geöffnet war. Ihre Antwort wurde daher nicht gespeichert. Bitte antworten Sie erneut.',
  cancelled: ['Dieser Termin wurde abgesagt', 'Sie brauchen nicht mehr zu antworten.'],
  continues: ['Die Serie geht weiter', 'Diese späteren Termine brauchen eine eigene Antwort.'],
  openLater: 'Für die späteren Termine antworten',
  differs: ['Für einige Termine gilt eine andere Antwort', 'Öffnen Sie einen Termin, um nur für ihn zu antworten.'],
  unanswered: 'noch nicht beantwortet',
  andLater: (date) => `${date} und später`,
  note: 'Nachricht an die einladende Person (optional)',
  send: 'Antwort senden',
  answeringAs: (address) => `Sie antworten für ${address}.`,
  forged: [
    'Dieser Link funktioniert nicht',
    'Prüfen Sie, ob er vollständig kopiert wurde, oder bitten Sie um eine neue Einladung.',
  ],
  expired: [
    'Dieser Link ist abgelaufen',
    'Nutzen Sie den Link aus einer neueren E-Mail, oder bitten Sie um eine neue Einladung.',
  ],
  uninvited: ['Diese Einladung gilt nicht mehr', 'Falls Sie das überrascht, fragen Sie bitte die einladende Person.'],
  dateGone: [
    'Dieser Termin gilt nicht mehr',
    'Er wurde abgesagt oder geändert, oder Sie sind dazu nicht mehr eingeladen.',
  ],
  unreadable: [
    'Ihre Antwort wurde nicht gespeichert',
    'Öffnen Sie den Link in Ihrer Einladung erneut, und wählen Sie eine Antwort.',
  ],
  tooOften: [
    'Ihre Antwort wurde nicht gespeichert',
    'Sie wurde zu oft geändert. Versuchen Sie es in einem Tag erneut, oder schreiben Sie der einladenden Person.',
  ],
  failed: ['Etwas ist schiefgegangen', 'Bitte öffnen Sie den Link in einigen Minuten erneut.'],
};

const fr: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'Vous n’avez pas encore répondu',
    ACCEPTED: 'Vous avez accepté',
    TENTATIVE: 'Vous avez répondu «\u00a0peut-être\u00a0»',
    DECLINED: 'Vous avez refusé',
  },
  choose: 'Choisissez votre réponse ci-dessous.',
  mayChange: 'Vous pouvez modifier votre réponse ci-dessous.',
  saved: 'Merci. Votre réponse est enregistrée et vous pouvez fermer cette page.',
  confirm: ['Veuillez confirmer votre réponse', 'Elle n’est pas encore enregistrée.'],
  moved: 'L’horaire a changé',
  seriesMoved: 'Les dates ont changé',
  checkTime: 'L’e-mail contenant ce lien n’est plus à jour. Veuillez vérifier les informations ci-dessous.',
  notSaved:
    'Ce changement a eu lieu pendant que la page était ouverte. Votre réponse n’a donc pas été enregistrée. Veuillez répondre à nouveau.',
  cancelled: ['Cet événement a été annulé', 'Vous n’avez plus besoin de répondre.'],
  continues: ['La série continue', 'Ces dates ultérieures demandent une réponse distincte.'],
  openLater: 'Répondre pour les dates ultérieures',
  differs: ['Votre réponse diffère pour certaines dates', 'Ouvrez une date pour répondre uniquement pour celle-ci.'],
  unanswered: 'pas encore de réponse',
  andLater: (date) => `${date} et dates suivantes`,
  note: 'Message à l’organisateur (facultatif)',
  send: 'Envoyer la réponse',
  answeringAs: (address) => `Vous répondez pour ${address}.`,
  forged: [
    'Ce lien ne fonctionne pas',
    'Vérifiez qu’il a été copié en entier ou demandez une nouvelle invitation à l’organisateur.',
  ],
  expired: [
    'Ce lien a expiré',
    'Utilisez le lien d’un e-mail plus récent ou demandez une nouvelle invitation à l’organisateur.',
  ],
  uninvited: ['Cette invitation n’est plus valable', 'Si cela vous surprend, veuillez contacter l’organisateur.'],
  dateGone: ['Cette date n’est plus valable', 'Elle a été annulée ou modifiée, ou votre invitation a été retirée.'],
  unreadable: [
    'Votre réponse n’a pas été enregistrée',
    'Ouvrez à nouveau le lien de votre invitation et choisissez une réponse.',
  ],
  tooOften: [
    'Votre réponse n’a pas été enregistrée',
    'Elle a été modifiée trop souvent. Réessayez dans un jour ou écrivez à l’organisateur.',
  ],
  failed: ['Une erreur est survenue', 'Veuillez rouvrir le lien dans quelques minutes.'],
};

const es: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'Todavía no ha respondido',
    ACCEPTED: 'Ha aceptado',
    TENTATIVE: 'Ha respondido «quizás»',
    DECLINED: 'Ha rechazado la invitación',
  },
  choose: 'Elija su respuesta más abajo.',
  mayChange: 'Puede cambiar su respuesta más abajo.',
  saved: 'Gracias. Su respuesta se ha guardado y ya puede cerrar esta página.',
  confirm: ['Confirme su respuesta', 'Todavía no se ha guardado.'],
  moved: 'El horario ha cambiado',
  seriesMoved: 'Las fechas han cambiado',
  checkTime: 'El correo con este enlace ya no está al día. Revise los datos más abajo.',
  notSaved: 'El cambio ocurrió con la página abierta, así que su respuesta no se ha guardado. Responda de nuevo.',
  cancelled: ['Este evento se ha cancelado', 'Ya no hace falta responder.'],
  continues: ['La serie continúa', 'Estas fechas posteriores necesitan su propia respuesta.'],
  openLater: 'Responder para las fechas posteriores',
  differs: ['Su respuesta es distinta en algunas fechas', 'Abra una fecha para responder solo a esa.'],
  unanswered: 'todavía sin respuesta',
  andLater: (date) => `${date} y fechas posteriores`,
  note: 'Nota para quien organiza (opcional)',
  send: 'Enviar respuesta',
  answeringAs: (address) => `Está respondiendo por ${address}.`,
  forged: [
    'Este enlace no funciona',
    'Compruebe que se ha copiado entero o pida una nueva invitación a quien organiza.',
  ],
  expired: [
    'Este enlace ha caducado',
    'Use el enlace de un correo más reciente o pida una nueva invitación a quien organiza.',
  ],
  uninvited: ['Esta invitación ya no es válida', 'Si no lo esperaba, consulte a quien organiza.'],
  dateGone: ['Esta fecha ya no es válida', 'Se ha cancelado o cambiado, o se le ha retirado la invitación.'],
  unreadable: ['Su respuesta no se ha guardado', 'Abra de nuevo el enlace de su invitación y elija una respuesta.'],
  tooOften: [
    'Su respuesta no se ha guardado',
    'Se ha cambiado demasiadas veces. Inténtelo dentro de un día o escriba a quien organiza.',
  ],
  failed: ['Algo ha fallado', 'Abra de nuevo el enlace dentro de unos minutos.'],
};

const pt: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'Você ainda não respondeu',
    ACCEPTED: 'Você aceitou',
    TENTATIVE: 'Você respondeu “talvez”',
    DECLINED: 'Você recusou',
  },
  choose: 'Escolha a sua resposta abaixo.',
  mayChange: 'Você pode alterar a sua resposta abaixo.',
  saved: 'Agradecemos. A sua resposta foi salva e você já pode fechar esta página.',
  confirm: ['Confirme a sua resposta', 'Ela ainda não foi salva.'],
  moved: 'O horário mudou',
  seriesMoved: 'As datas mudaram',
  checkTime: 'O e-mail com este link está desatualizado. Confira os dados abaixo.',
  notSaved: 'A mudança ocorreu com a página aberta, por isso a sua resposta não foi salva. Responda novamente.',
  cancelled: ['Este evento foi cancelado', 'Não é mais preciso responder.'],
  continues: ['A série continua', 'Estas datas posteriores precisam de uma resposta própria.'],
  openLater: 'Responder para as datas posteriores',
  differs: ['A sua resposta é diferente em algumas datas', 'Abra uma data para responder apenas a ela.'],
  unanswered: 'ainda sem resposta',
  andLater: (date) => `${date} e datas seguintes`,
  note: 'Mensagem para quem organiza (opcional)',
  send: 'Enviar resposta',
  answeringAs: (address) => `Você está respondendo por ${address}.`,
  forged: [
    'Este link não funciona',
    'Verifique se ele foi copiado por inteiro ou peça um novo convite a quem organiza.',
  ],
  expired: ['Este link expirou', 'Use o link de um e-mail mais recente ou peça um novo convite a quem organiza.'],
  uninvited: ['Este convite não é mais válido', 'Se você não esperava por isso, fale com quem organiza.'],
  dateGone: ['Esta data não é mais válida', 'Ela foi cancelada ou alterada, ou o seu convite foi retirado.'],
  unreadable: ['A sua resposta não foi salva', 'Abra novamente o link do seu convite e escolha uma resposta.'],
  tooOften: [
    'A sua resposta não foi salva',
    'Ela foi alterada muitas vezes. Tente novamente daqui a um dia ou escreva a quem organiza.',
  ],
  failed: ['Algo deu errado', 'Abra o link novamente em alguns minutos.'],
};

const ja: PagePhrases = {
  answers: {
    'NEEDS-ACTION': 'まだ回答していません',
    ACCEPTED: '承諾しました',
    TENTATIVE: '仮承諾しました',
    DECLINED: '辞退しました',
  },
  choose: '下から回答を選んでください。',
  mayChange: '回答は下で変更できます。',
  saved: 'ありがとうございます。回答を保存しました。このページは閉じてかまいません。',
  confirm: ['回答を確定してください', '回答はまだ保存されていません。'],
  moved: '日時が変更されました',
  seriesMoved: '日程が変更されました',
  checkTime: 'このリンクが記載されたメールは最新ではありません。下の内容をご確認ください。',
  notSaved: 'ページを開いている間に変更されたため、回答は保存されていません。もう一度回答してください。',
  cancelled: ['この予定は中止されました', '回答の必要はありません。'],
  continues: ['この定期的な予定には続きがあります', '以降の日程には別途回答が必要です。'],
  openLater: '以降の日程に回答する',
  differs: ['一部の日程は回答が異なります', '日程を開くと、その日程だけに回答できます。'],
  unanswered: '未回答',
  andLater: (date) => `${date} 以降`,
  note: '主催者へのメッセージ（任意）',
  send: '回答を送信',
  answeringAs: (address) => `${address} として回答します。`,
  forged: [
    'このリンクは使用できません',
    'リンク全体がコピーされているか確認するか、主催者に招待の再送を依頼してください。',
  ],
  expired: [
    'このリンクは有効期限が切れています',
    '新しいメールのリンクを使うか、主催者に招待の再送を依頼してください。',
  ],
  uninvited: ['この招待は無効になりました', 'お心当たりがない場合は、主催者にお問い合わせください。'],
  dateGone: ['この日程は無効になりました', '中止または変更されたか、招待が取り消されました。'],
  unreadable: ['回答は保存されていません', '招待のリンクをもう一度開いて、回答を選んでください。'],
  tooOften: ['回答は保存されていません', '変更の回数が多すぎます。1日後にもう一度試すか、主催者にご連絡ください。'],
  failed: ['問題が発生しました', '数分後にもう一度リンクを開いてください。'],
};

export const PAGE_PHRASES: Readonly<Record<Language, PagePhrases>> = { en, de, fr, es, pt, ja };
