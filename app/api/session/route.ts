import { cookieAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.signIn, ({ access, body, request }) =>
  cookieAnswer(access.signIn(body.token, request.headers.get('origin'))),
);

export const DELETE = handle(ROUTES.signOut, ({ access, request }) =>
  cookieAnswer(access.signOut(request.headers.get('cookie') ?? '')),
);
