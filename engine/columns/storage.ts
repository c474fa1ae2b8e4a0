import type { ScalarType } from '../model/data-type.ts';
import type { SqlType } from '../model/sql-type.ts';
import type { Column } from './batch.ts';

export type StorageKind = Column['kind'];

const STORAGES: Record<ScalarType, StorageKind> = {
  boolean: 'boolean',
  integer: 'long',
  number: 'double',
  text: 'text',
  /** Days since 1970. */
  date: 'int',
  /** Microseconds since 1970. */
  timestamp: 'long',
};

/** The most digits that 64 bits always hold. */
const LONG_DIGITS = 18;

/** The one kind of column that holds a type. A decimal is its digits, without the point. */
export function storageOf(type: SqlType): StorageKind {
  if (typeof type === 'string') return STORAGES[type];
  if (type.kind === 'decimal') return type.precision <= LONG_DIGITS ? 'long' : 'int128';
  return type.kind === 'struct' ? 'struct' : 'list';
}

export function isStoredAsNumbers(type: SqlType): boolean {
  return ['int', 'long', 'double'].includes(storageOf(type));
}
