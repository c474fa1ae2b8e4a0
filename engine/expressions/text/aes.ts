// AES as Spark lays it out: the iv, the ciphertext, and in GCM the tag. Values are binary strings.
import type { CipherGCM, DecipherGCM } from 'node:crypto';
import { fail } from '../failure.ts';
import { binaryOf, bytesOf } from './encodings.ts';

const MODES = new Map([
  ['gcm', { padding: 'NONE', ivBytes: 12 }],
  ['cbc', { padding: 'PKCS', ivBytes: 16 }],
  ['ecb', { padding: 'PKCS', ivBytes: 0 }],
]);
const TAG_BYTES = 16;

const isKey = (key: string) => [16, 24, 32].includes(key.length);

function cipherFor(key: string, written: string, padding: string, aad: string) {
  const name = written.toLowerCase();
  const mode = MODES.get(name);
  if (!mode || !['DEFAULT', mode.padding].includes(padding.toUpperCase()))
    fail(
      `AES in ${written} with the padding ${padding} is not supported. Use GCM and NONE, or CBC or ECB and PKCS.`,
    );
  if (aad !== '' && name !== 'gcm') fail('Only GCM takes an aad.');
  return {
    algorithm: `aes-${key.length * 8}-${name}`,
    ivBytes: mode.ivBytes,
    hasTag: name === 'gcm',
  };
}

export function encrypt(
  input: string,
  key: string,
  mode: string,
  padding: string,
  iv: string,
  aad: string,
): string {
  const { algorithm, ivBytes, hasTag } = cipherFor(key, mode, padding, aad);
  if (!isKey(key)) fail(`An AES key has 16, 24 or 32 bytes, but this has ${key.length}.`);
  if (iv.length !== ivBytes)
    fail(`The iv of ${mode} has ${ivBytes} bytes, but this has ${iv.length}.`);
  const cipher = process
    .getBuiltinModule('node:crypto')
    .createCipheriv(algorithm, bytesOf(key), bytesOf(iv)) as CipherGCM;
  if (hasTag) cipher.setAAD(bytesOf(aad));
  const text = binaryOf(cipher.update(bytesOf(input))) + binaryOf(cipher.final());
  return iv + text + (hasTag ? binaryOf(cipher.getAuthTag()) : '');
}

/** Undefined if the key does not open the input. */
export function decrypt(
  input: string,
  key: string,
  mode: string,
  padding: string,
  aad: string,
): string | undefined {
  const { algorithm, ivBytes, hasTag } = cipherFor(key, mode, padding, aad);
  const bytes = bytesOf(input);
  const end = bytes.length - (hasTag ? TAG_BYTES : 0);
  if (!isKey(key) || end < ivBytes) return undefined;
  const { createDecipheriv } = process.getBuiltinModule('node:crypto');
  const decipher = createDecipheriv(
    algorithm,
    bytesOf(key),
    bytes.subarray(0, ivBytes),
  ) as DecipherGCM;
  if (hasTag) decipher.setAAD(bytesOf(aad)).setAuthTag(bytes.subarray(end));
  try {
    return binaryOf(decipher.update(bytes.subarray(ivBytes, end))) + binaryOf(decipher.final());
  } catch {
    return undefined;
  }
}
