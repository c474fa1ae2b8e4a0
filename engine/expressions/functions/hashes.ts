import type * as Crypto from 'node:crypto';
import { hasType, isMap, type PlainType, type SqlType } from '../../model/sql-type.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote, refuse } from '../failure.ts';
import { murmurHashes, xxHashes } from '../kernels/hashing.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { natively, withInts } from '../spark-forms.ts';
import { decrypt, encrypt } from '../text/aes.ts';
import { binaryOf, bytesOf } from '../text/encodings.ts';
import { literal } from '../tree.ts';
import { checking, literalText, oneOf, takes, whenFirstIs, withDefaults } from '../type-rules.ts';

/** The module is fetched on first use, as loading it would slow every worker's start. */
let loaded: typeof Crypto | undefined;
const crypto = () => (loaded ??= process.getBuiltinModule('node:crypto'));

/** Bytes, and then `rest`. A value of any other type stands for its text. */
const digestible = (rest: 'integer'[], result: PlainType): TypeRule =>
  oneOf(
    whenFirstIs('binary', takes(['binary', ...rest], result)),
    takes(['text', ...rest], result),
  );

/** Text is left for the hash to encode, which spares making its bytes twice. */
const digesting = (algorithmOf: (bits: number) => string | null) => (call: Call) =>
  rowwise((value: string, bits: number) => {
    const algorithm = algorithmOf(bits);
    return (
      algorithm &&
      crypto().hash(algorithm, call.args[0]!.type === 'binary' ? bytesOf(value) : value)
    );
  })(call);

let crcTable: Int32Array | undefined;

function crc32(binary: string): number {
  crcTable ??= new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let i = 0; i < binary.length; i++)
    crc = (crc >>> 8) ^ crcTable[(crc ^ binary.charCodeAt(i)) & 255]!;
  return ~crc >>> 0;
}

function hmacAlgorithm(name: string): string {
  const plain = name.toLowerCase().replace('-', '');
  if (/^(sha(1|224|256|384|512)|md5)$/.test(plain)) return plain;
  fail(
    `There is no algorithm ${quote(name)}. Use SHA-1, SHA-224, SHA-256, SHA-384, SHA-512 or MD5.`,
  );
}

const isUnhashable = (type: SqlType) => isMap(type) || type === 'calendar-interval';

const hashable =
  (type: SqlType): TypeRule =>
  (args) =>
    args.length > 0 && !args.some((arg) => hasType(arg.type, isUnhashable))
      ? { args, type }
      : undefined;

const cipherDefaults = (...more: ''[]) => [
  undefined,
  undefined,
  ...['GCM', 'DEFAULT', ...more].map((text) => literal(text, 'text')),
];

const decryptTypes: TypeRule = (args) =>
  withDefaults(
    cipherDefaults(''),
    takes(['binary', 'binary', 'text', 'text', 'binary'], 'binary'),
  )(args);

const encryptTypes: TypeRule = (args) => {
  const match = withDefaults(
    cipherDefaults('', ''),
    takes(['binary', 'binary', 'text', 'text', 'binary', 'binary'], 'binary'),
  )(args);
  if (
    match &&
    literalText(match.args[4]) === '' &&
    literalText(match.args[2])?.toUpperCase() !== 'ECB'
  )
    refuse(
      'aes_encrypt needs an iv, unless its mode is ECB: a job gives the same answer on every run.',
    );
  return match;
};

const KEY = "'0123456789abcdef'";

export const HASHES: FunctionEntry[] = [
  {
    name: 'md5',
    signature: 'md5(text or bytes)',
    help: 'The MD5 digest, in hexadecimal.',
    types: digestible([], 'text'),
    local: digesting(() => 'md5'),
    examples: [
      ["md5('abc')", '900150983cd24fb0d6963f7d28e17f72'],
      ["md5('é') = md5(X'C3A9')", true],
    ],
  },
  {
    name: 'sha1',
    aliases: ['sha'],
    signature: 'sha1(text or bytes)',
    help: 'The SHA-1 digest, in hexadecimal.',
    types: digestible([], 'text'),
    local: digesting(() => 'sha1'),
    examples: [["left(sha1('abc'), 16)", 'a9993e364706816a']],
  },
  {
    name: 'sha2',
    signature: 'sha2(text or bytes, bits)',
    help: 'The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal.',
    types: digestible(['integer'], 'text'),
    local: digesting((bits) =>
      [0, 224, 256, 384, 512].includes(bits) ? `sha${bits || 256}` : null,
    ),
    spark: withInts('sha2', 1),
    examples: [["left(sha2('abc', 256), 16)", 'ba7816bf8f01cfea']],
  },
  {
    name: 'crc32',
    signature: 'crc32(text or bytes)',
    help: 'The CRC-32 checksum.',
    types: takes(['binary'], 'integer'),
    local: rowwise(crc32),
    examples: [["crc32('123456789')", 0xcbf43926]],
  },
  {
    name: 'hash',
    signature: 'hash(a, b, …)',
    help: "Spark's 32-bit hash of the values, which depends on their types. It is never NULL.",
    types: hashable('int32'),
    local: murmurHashes,
    spark: natively('hash'),
    examples: [
      ['hash(1)', -559580957],
      ['hash(NULL)', 42],
      ['hash(1.5)', -18083236],
      ['hash(CAST(1 AS DECIMAL(30, 2)))', -295670906],
    ],
  },
  {
    name: 'xxhash64',
    signature: 'xxhash64(a, b, …)',
    help: "Spark's 64-bit hash of the values.",
    types: hashable('integer'),
    local: xxHashes,
    spark: natively('xxhash64'),
    examples: [
      ['xxhash64(1)', '-6698625589789238999'],
      ["xxhash64('Spark', array(123), 2)", '5602566077635097486'],
    ],
  },
  {
    name: 'hmac',
    signature: 'hmac(key, message[, algorithm])',
    help: "The message's authentication code, as bytes, by default with SHA-256.",
    types: checking(2, hmacAlgorithm, takes(['binary', 'binary', 'text?'], 'binary')),
    local: rowwise((key: string, message: string, algorithm: string = 'SHA-256') =>
      binaryOf(
        crypto()
          .createHmac(hmacAlgorithm(algorithm), bytesOf(key))
          .update(message, 'latin1')
          .digest(),
      ),
    ),
    fails: ({ args }) => args.length > 2,
    examples: [
      [
        "hex(hmac('Jefe', 'what do ya want for nothing?', 'MD5'))",
        '750C783E6AB0B503EAA86E310A5DB738',
      ],
    ],
  },
  {
    name: 'aes_encrypt',
    signature: 'aes_encrypt(bytes, key[, mode[, padding[, iv[, aad]]]])',
    help: 'Encrypts with a key of 16, 24 or 32 bytes, in GCM, CBC or ECB. The first two need an iv.',
    types: encryptTypes,
    local: rowwise(encrypt),
    fails: true,
    examples: [
      [`length(aes_encrypt('Hi', ${KEY}, 'ECB'))`, 16],
      ["aes_encrypt('Hi', 'short', 'ECB')", { error: '16, 24 or 32 bytes' }],
    ],
  },
  {
    name: 'aes_decrypt',
    signature: 'aes_decrypt(bytes, key[, mode[, padding[, aad]]])',
    help: 'The reverse of aes_encrypt.',
    types: decryptTypes,
    local: rowwise(
      (...args: Parameters<typeof decrypt>) =>
        decrypt(...args) ?? fail('These bytes cannot be decrypted with this key.'),
    ),
    fails: true,
    examples: [
      [
        `string(aes_decrypt(aes_encrypt('Hi', ${KEY}, 'GCM', 'NONE', 'twelve bytes'), ${KEY}))`,
        'Hi',
      ],
      [
        `string(aes_decrypt(aes_encrypt('Hi', ${KEY}, 'CBC', 'PKCS', ${KEY}), ${KEY}, 'CBC'))`,
        'Hi',
      ],
    ],
  },
  {
    name: 'try_aes_decrypt',
    signature: 'try_aes_decrypt(bytes, key[, mode[, padding[, aad]]])',
    help: 'aes_decrypt, but NULL for bytes that the key does not open.',
    types: decryptTypes,
    local: rowwise((...args: Parameters<typeof decrypt>) => decrypt(...args) ?? null),
    fails: true,
    examples: [[`try_aes_decrypt('no secret', ${KEY})`, null]],
  },
];
