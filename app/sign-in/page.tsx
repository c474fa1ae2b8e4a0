import { SignInPage } from '@/components/shell/sign-in-page.tsx';

export const metadata = { title: 'Sign in' };

export default function Page() {
  return <SignInPage />;
}
