import type { NextConfig } from 'next';

const config: NextConfig = {
  // `npm test` checks the types, and a first `npm start` should not wait for that.
  typescript: { ignoreBuildErrors: true },
  // Compression holds back server-sent events.
  compress: false,
  poweredByHeader: false,
  devIndicators: false,
  images: { unoptimized: true },
  experimental: { optimizePackageImports: ['radix-ui'] },
};

export default config;
