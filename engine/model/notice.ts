/** Something the user should know about a result that is not an error. */
export interface Notice {
  /** The kind of notice, such as `date-order-assumed`; stable, for programs. */
  code: string;
  message: string;
  /** The column concerned, if there is one. */
  column?: string;
  /** Read settings that change the outcome, offered as one click. */
  remedy?: { label: string; read: Record<string, string> };
}
