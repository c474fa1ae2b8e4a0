import * as z from 'zod';

// The content security policy forbids eval, which zod tries as soon as a schema is defined.
if (typeof window !== 'undefined') z.config({ jitless: true });
