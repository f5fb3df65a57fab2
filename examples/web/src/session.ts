import { UserManager } from "oidc-client-ts";

export const service = (import.meta.env.VITE_API_URL as string | undefined) ?? "http://127.0.0.1:8080";

/** Keeps the tokens in this tab's sessionStorage, and renews them a minute before they run out. */
export const session = new UserManager({
  authority: service,
  client_id: (import.meta.env.VITE_CLIENT_ID as string | undefined) ?? "a9900000-0000-4000-8000-000000000001",
  redirect_uri: `${location.origin}/`,
  post_logout_redirect_uri: `${location.origin}/`,
  ui_locales: navigator.language,
});

/** Takes the answer that the browser has come back with, if any. It returns what went wrong. */
export async function finishSignIn(): Promise<string | undefined> {
  const answer = location.href;
  if (!new URL(answer).searchParams.has("state")) return;
  history.replaceState(null, "", "/"); // A code works once, so a reload must not send it again.
  try {
    await session.signinRedirectCallback(answer);
  } catch (error) {
    return String(error);
  }
}

/** Renews a token that has run out all the same, such as while the machine slept. */
export async function authorization(): Promise<string> {
  let user = await session.getUser();
  if (user?.expired) user = await session.signinSilent().catch(() => user);
  return `Bearer ${user?.access_token ?? ""}`;
}
