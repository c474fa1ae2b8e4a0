/** @type {import('next').NextConfig} */
const config = {
  // `npm test` checks the types, and a first `npm start` should not wait for that.
  typescript: { ignoreBuildErrors: true },
  // Compression holds back server-sent events.
  compress: false,
  poweredByHeader: false,
  devIndicators: false,
  // Otherwise `next dev` writes files into the project and asks the network for upgrades.
  agentRules: false,
  images: { unoptimized: true },
  experimental: {
    agentUpgrade: false,
    optimizePackageImports: ['radix-ui'],
    // Otherwise the server writes cached responses inside the installed package.
    isrFlushToDisk: false,
  },
};

export default config;
