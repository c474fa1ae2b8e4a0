// The part of seek-bzip that codecs.ts uses. The package has no declarations of its own.
declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(buffer: Buffer, offset: number, length: number): number;
    eof(): boolean;
  }
  const Bunzip: {
    decode(input: Input, output: { writeByte(byte: number): void }, isMultistream: boolean): void;
  };
  export default Bunzip;
}
