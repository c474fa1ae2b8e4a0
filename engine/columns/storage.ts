import type { PlainType, SqlType } from '../model/sql-type.ts';
import type { Column } from './batch.ts';

export type StorageKind = Column['kind'];

const STORAGES: Record<PlainType, StorageKind> = {
  boolean: 'boolean',
  int8: 'long',
  int16: 'long',
  int32: 'long',
  integer: 'long',
  float32: 'double',
  number: 'double',
  text: 'text',
  /** Each byte as the character of that number, which keeps their order. */
  binary: 'text',
  void: 'text',
  /** Days since 1970. */
  date: 'int',
  /** Microseconds since 1970. */
  timestamp: 'long',
  timestamp_ntz: 'long',
  /** Microseconds since midnight. */
  time: 'long',
  /** Months, days and microseconds. */
  'calendar-interval': 'struct',
};

/** The most digits that 64 bits always hold. */
const LONG_DIGITS = 18;

/** The one kind of column that holds a type. A decimal is its digits, and a map a list of entries. */
export function storageOf(type: SqlType): StorageKind {
  if (typeof type === 'string') return STORAGES[type];
  if (type.kind === 'decimal') return type.precision <= LONG_DIGITS ? 'long' : 'int128';
  if (type.kind === 'interval') return 'long';
  return type.kind === 'struct' ? 'struct' : 'list';
}

export function isStoredAsNumbers(type: SqlType): boolean {
  return ['int', 'long', 'double'].includes(storageOf(type));
}
