import type { Catalogue } from './catalogue.ts';

/** Browser sessions that were signed out of before their time. Each is known by its expiry. */
export class EndedSessions {
  private readonly expiries: Set<number>;

  constructor(private readonly catalogue: Catalogue) {
    const rows = catalogue.all<{ expiry: number }>('SELECT expiry FROM ended_sessions');
    this.expiries = new Set(rows.map(({ expiry }) => expiry));
  }

  has(expiry: number): boolean {
    return this.expiries.has(expiry);
  }

  add(expiry: number): void {
    this.expiries.add(expiry);
    this.catalogue.run('DELETE FROM ended_sessions WHERE expiry < ?', Date.now());
    this.catalogue.run('REPLACE INTO ended_sessions (expiry) VALUES (?)', expiry);
  }
}
