/** Read settings that change an outcome, offered as one click. */
export interface Remedy {
  label: string;
  read: Record<string, string>;
}

/** Something the user should know about a result that is not an error. */
export interface Notice {
  /** The kind of notice, such as `date-order-assumed`; stable, for programs. */
  code: string;
  message: string;
  /** The column concerned, if there is one. */
  column?: string;
  remedy?: Remedy;
}

/** The start of the sentence with which a message names its remedy's settings. */
export function adviceOpening({ label }: Remedy): string {
  return ` To ${label[0]!.toLowerCase()}${label.slice(1)}, set `;
}

/** A notice without the settings that it names, for a page that has a button instead. */
export function noticeText({ message, remedy }: Notice): string {
  const advice = remedy ? message.lastIndexOf(adviceOpening(remedy)) : -1;
  return advice < 0 ? message : message.slice(0, advice);
}
